using LsvStream.Domain.Models;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.State;

/// <summary>What the expensive stages last found, and on which market. It is all that a warm start needs.</summary>
/// <remarks>
/// A warm model is a function of its quotes and this state, not of the ticks between. So errors cannot build up, and a
/// model that carries its state can be reproduced.
/// </remarks>
/// <param name="XiShare">The share of the fitted vol of variance that the density survives; nearly always 1.</param>
/// <param name="Grids">The two-factor stage.</param>
/// <param name="Rates">The particle stage; null with deterministic rates.</param>
/// <param name="Simulated">What a simulation found at the leading expiries; empty unless one was needed.</param>
internal sealed record WarmState(double XiShare, GridState Grids, RatesState? Rates, SimulatedMiss[] Simulated)
{
    public int Particles => Rates?.Particles ?? 0;

    /// <summary>Whether a hard market forced choices on it that an easier one would take back.</summary>
    public bool IsCompromise => XiShare < 1 || Grids.Resolution.Level > 0;

    /// <summary>Whether both make the same errors, so that a simulation of one speaks for the other.</summary>
    public bool SamplesLike(WarmState other) =>
        XiShare == other.XiShare && Grids.Resolution == other.Grids.Resolution && Particles == other.Particles;
}

/// <summary>The two-factor stage when its grids were last checked.</summary>
/// <param name="Resolution">The grids that passed the check.</param>
/// <param name="Variance">The variance parameters then.</param>
/// <param name="Baselines">One for each expiry.</param>
internal sealed record GridState(Resolution Resolution, HestonParameters Variance, GridBaseline[] Baselines)
{
    /// <summary>The largest measured error at a quoted option; NaN if any is.</summary>
    public double WorstError =>
        Baselines.SelectMany(baseline => baseline.Target.Quoted(baseline.Error)).Select(Math.Abs).Aggregate(Math.Max);
}

/// <summary>One expiry of the two-factor stage.</summary>
/// <param name="Target">The market then.</param>
/// <param name="Carry">ln(F/S) then.</param>
/// <param name="Seed">Where the local-vol fit starts, and what it aims for.</param>
/// <param name="Predictor">How E[V|y] moves over each half step.</param>
/// <param name="Error">The measured grid error in each vol.</param>
internal sealed record GridBaseline(
    ExpiryTarget Target, double Carry, LocalVolSeed Seed, Half[][] Predictor, double[] Error);

/// <summary>The particle stage when it last ran.</summary>
/// <param name="Particles">How many particles the noise called for.</param>
/// <param name="Dynamics">The parameters then.</param>
/// <param name="Baselines">One for each expiry.</param>
internal sealed record RatesState(int Particles, Dynamics Dynamics, RatesBaseline[] Baselines)
{
    public RatesCorrection[] Corrections => Array.ConvertAll(Baselines, baseline => baseline.Correction);
}

/// <summary>One expiry of the particle stage.</summary>
/// <param name="Target">The market then.</param>
/// <param name="Correction">What the particles found.</param>
/// <param name="CarriedError">The error in vol from moving that onto other time steps since.</param>
internal sealed record RatesBaseline(ExpiryTarget Target, RatesCorrection Correction, double CarriedError = 0)
{
    /// <summary>The most that the rates are worth in any of the expiry's vols.</summary>
    public double Effect => Correction.Effect.Max();
}

/// <summary>What a simulation found at one expiry.</summary>
/// <param name="Target">The market then.</param>
/// <param name="Uncertainty">The largest uncertainty in a vol that the other checks had left then.</param>
/// <param name="Miss">For each target vol, the simulated one less the other checks' estimate.</param>
/// <param name="StandardError">Its standard error.</param>
internal sealed record SimulatedMiss(ExpiryTarget Target, double Uncertainty, double[] Miss, double[] StandardError);
