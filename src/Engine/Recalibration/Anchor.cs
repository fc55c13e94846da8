using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;

namespace LsvStream.Engine.Recalibration;

/// <summary>What the expensive stages last found, and on which market. It is all that a warm start needs.</summary>
/// <remarks>
/// A warm model is a function of its quotes and the anchor, not of the ticks between. So errors cannot build up, and a model
/// that carries its anchor can be reproduced.
/// </remarks>
/// <param name="Variance">The Heston fit, before mixing.</param>
/// <param name="Resolution">The grids that passed the check.</param>
/// <param name="Grid">The two-factor stage, by expiry.</param>
/// <param name="Particles">How many particles the noise called for; 0 with deterministic rates.</param>
/// <param name="Rates">The particle stage, by expiry; empty with deterministic rates.</param>
/// <param name="Simulated">What a simulation of the model found, by expiry; empty unless the other checks left a doubt.</param>
internal sealed record Anchor(
    VarianceFit Variance, Resolution Resolution, GridAnchor[] Grid, int Particles, RatesAnchor[] Rates, SimulatedAnchor[] Simulated);

/// <summary>Heston parameters, with their root-mean-square miss in basis points when they were fitted.</summary>
internal sealed record VarianceFit(HestonParameters Parameters, double RmsBp, ImmutableArray<ModelWarning> Warnings);

/// <summary>One expiry of the two-factor stage.</summary>
/// <param name="Target">The market then.</param>
/// <param name="Carry">ln(F/S) then.</param>
/// <param name="Seed">Where the local-vol fit starts, and what it aims for.</param>
/// <param name="Predictor">How E[V|y] moves over each half step.</param>
/// <param name="Error">The measured grid error in each vol.</param>
internal sealed record GridAnchor(ExpiryTarget Target, double Carry, LocalVolSeed Seed, Half[][] Predictor, double[] Error);

/// <summary>One expiry of the particle stage, and the market then.</summary>
internal sealed record RatesAnchor(ExpiryTarget Target, RatesCorrection Correction);

/// <summary>The simulated vol less the other checks' estimate, and its standard error, for each target vol of an expiry.</summary>
internal sealed record SimulatedAnchor(double[] Surprise, double[] StandardError);
