using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Models;

/// <summary>The variance: dV = κ(θ − V) dt + ξ √V dW.</summary>
/// <param name="V0">The starting value.</param>
/// <param name="Kappa">The speed of mean reversion, a year.</param>
/// <param name="Theta">The long-run mean.</param>
/// <param name="Xi">The volatility of variance, unless <see cref="XiTerms"/> takes its place.</param>
/// <param name="Rho">The correlation with spot.</param>
public sealed record HestonParameters(double V0, double Kappa, double Theta, double Xi, double Rho)
{
    /// <summary>ξ by time, from 0 on, each term holding until the next; null where it is constant.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImmutableArray<XiTerm>? XiTerms { get; init => field = value is { IsDefaultOrEmpty: false } ? value : null; }

    /// <summary>V ≡ 1, so that the leverage is a local vol.</summary>
    internal static HestonParameters Constant { get; } = new(1, 1, 1, 0, 0);

    /// <summary>The largest ξ at any time.</summary>
    internal double MaxXi => XiTerms?.Max(term => term.Xi) ?? Xi;

    /// <summary>The times after 0 at which a term starts. A solver's steps should end on them.</summary>
    internal IEnumerable<double> XiBreaks => Terms.Skip(1).Select(term => term.Time);

    private ImmutableArray<XiTerm> Terms => XiTerms ?? [];

    /// <summary>The volatility of variance at <paramref name="time"/> years.</summary>
    public double XiAt(double time)
    {
        var xi = Xi;
        foreach (var term in Terms)
            xi = term.Time <= time ? term.Xi : xi;
        return xi;
    }

    /// <summary>Whether the parameters, and every term, are the same.</summary>
    public bool Equals(HestonParameters? other) =>
        other is not null
        && (V0, Kappa, Theta, Xi, Rho).Equals((other.V0, other.Kappa, other.Theta, other.Xi, other.Rho))
        && Terms.SequenceEqual(other.Terms);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(V0, Kappa, Theta, Xi, Rho, Terms.Length);

    /// <summary>The first break after <paramref name="time"/>; infinity when there is none.</summary>
    internal double NextXiBreak(double time)
    {
        foreach (var term in Terms)
        {
            if (term.Time > time)
                return term.Time;
        }
        return double.PositiveInfinity;
    }

    /// <summary>The ξ for one step: its term's, or the root mean square should it straddle a break.</summary>
    internal double XiOver(double start, double end)
    {
        if (NextXiBreak(start) >= end)
            return XiAt(start);
        double integral = 0;
        for (var from = start; from < end; from = NextXiBreak(from))
            integral += XiAt(from) * XiAt(from) * (Math.Min(end, NextXiBreak(from)) - from);
        return Math.Sqrt(integral / (end - start));
    }

    /// <summary>The same process with ξ, and every term, multiplied by <paramref name="factor"/>.</summary>
    internal HestonParameters WithXiScaled(double factor) => this with
    {
        Xi = Xi * factor,
        XiTerms = ImmutableArray.CreateRange(Terms, term => term with { Xi = term.Xi * factor }),
    };
}

/// <summary>The volatility of variance from one time until the next term's.</summary>
/// <param name="Time">When the term starts, in years.</param>
/// <param name="Xi">The volatility of variance.</param>
public sealed record XiTerm(double Time, double Xi);
