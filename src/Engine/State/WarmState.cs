using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;

namespace LsvStream.Engine.State;

/// <summary>What the expensive stages last found, and on which market. It is all that a warm start needs.</summary>
/// <remarks>
/// A warm model is a function of its quotes and this state, not of the ticks between. So errors cannot build up, and a
/// model that carries its state can be reproduced.
/// </remarks>
/// <param name="Variance">The Heston fit, before mixing.</param>
/// <param name="Resolution">The grids that passed the check.</param>
/// <param name="Grid">The two-factor stage, by expiry.</param>
/// <param name="Particles">How many particles the noise called for; 0 with deterministic rates.</param>
/// <param name="Rates">The particle stage, by expiry; empty with deterministic rates.</param>
/// <param name="Simulated">What a simulation found, by expiry; empty unless the other checks left a doubt.</param>
internal sealed record WarmState(
    VarianceFit Variance, Resolution Resolution, GridBaseline[] Grid, int Particles, RatesBaseline[] Rates,
    SimulatedMiss[] Simulated);

/// <summary>Heston parameters, with their root-mean-square miss in basis points when they were fitted.</summary>
internal sealed record VarianceFit(HestonParameters Parameters, double RmsBp, ImmutableArray<ModelWarning> Warnings);

/// <summary>One expiry of the two-factor stage when it was last checked.</summary>
/// <param name="Target">The market then.</param>
/// <param name="Carry">ln(F/S) then.</param>
/// <param name="Seed">Where the local-vol fit starts, and what it aims for.</param>
/// <param name="Predictor">How E[V|y] moves over each half step.</param>
/// <param name="Error">The measured grid error in each vol.</param>
internal sealed record GridBaseline(
    ExpiryTarget Target, double Carry, LocalVolSeed Seed, Half[][] Predictor, double[] Error);

/// <summary>One expiry of the particle stage when it last ran, and the market then.</summary>
internal sealed record RatesBaseline(ExpiryTarget Target, RatesCorrection Correction);

/// <summary>What a simulation found at one expiry, for each target vol.</summary>
/// <param name="Miss">The simulated vol less the other checks' estimate.</param>
/// <param name="StandardError">Its standard error.</param>
internal sealed record SimulatedMiss(double[] Miss, double[] StandardError);
