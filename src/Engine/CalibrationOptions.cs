using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine;

/// <summary>How to calibrate. A null takes its value from <see cref="SettingsJson"/>, or else its default.</summary>
public sealed record CalibrationOptions
{
    /// <summary>The pair to calibrate. It is needed only when the quotes are of several.</summary>
    public CurrencyPair? Pair { get; init; }

    /// <summary>Which factors are random. Default <see cref="ModelKind.Hybrid"/>.</summary>
    public ModelKind? Model { get; init; }

    /// <summary>The accuracy that <see cref="ModelStatus.Ok"/> promises, in basis points of vol. Default 5.</summary>
    public double? ToleranceBp { get; init; }

    /// <summary>The last expiry to calibrate to. Default 10Y.</summary>
    public Tenor? MaxExpiry { get; init; }

    /// <summary>Scales the vol of variance: 0 is local vol, and 1, the default, the whole Heston fit.</summary>
    public double? Mixing { get; init; }

    /// <summary>Pins the Heston parameters, before mixing. By default they are fitted.</summary>
    public HestonParameters? Variance { get; init; }

    /// <summary>The correlations of spot and the rates. By default they are zero, where the market allows.</summary>
    public Correlations? Correlation { get; init; }

    /// <summary>The text of a settings file, for conventions, calendars and every other setting.</summary>
    public string? SettingsJson { get; init; }

    /// <summary>The settings for one pair. They are checked with its quotes.</summary>
    internal Result<ModelSettings> For(CurrencyPair pair)
    {
        var file = Domain.Settings.SettingsJson.Parse(Encoding.UTF8.GetBytes(SettingsJson ?? "{}"));
        if (!file.IsSuccess)
            return file.Failure;
        if (Model is { } model && !Enum.IsDefined(model))
            return Failure.BadInput($"{(int)model} is not a kind of model.");
        if (MaxExpiry == default(Tenor))
            return Failure.BadInput("MaxExpiry is an empty tenor: make one with Tenor.Parse.");
        var settings = file.Value.For(pair);
        return settings with
        {
            Calibration = settings.Calibration with
            {
                Model = Model ?? settings.Calibration.Model,
                ToleranceBp = ToleranceBp ?? settings.Calibration.ToleranceBp,
            },
            Pair = settings.Pair with
            {
                MaxExpiry = MaxExpiry ?? settings.Pair.MaxExpiry,
                Mixing = Mixing is { } mixing ? new(mixing) : settings.Pair.Mixing,
                Variance = Variance ?? settings.Pair.Variance,
                Correlation = Correlation ?? settings.Pair.Correlation,
            },
        };
    }
}
