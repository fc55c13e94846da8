using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>Values every payoff on each block of scenarios. All its rows are made before the first path.</summary>
internal sealed class ValuationWorker : IBlockWorker
{
    private readonly ScenarioBlock scenarios;
    private readonly int seed;
    private readonly Phase[] phases;

    public ValuationWorker(ScenarioPlan plan, SimulatedPayoff[] claims, int seed)
    {
        (scenarios, this.seed) = (new(plan), seed);
        BoundControl Bind(Control control) => new(control, scenarios.RowsOf(control.Payoff.Observables), PathBudget.NewRow());
        var controls = claims.SelectMany(claim => claim.Controls).Distinct().ToDictionary(control => control, Bind);
        Floats[][] values = [.. Enumerable.Range(0, claims.Max(claim => claim.Scales.Length)).Select(_ => PathBudget.NewRow())];
        var bound = Array.ConvertAll(claims, claim => new BoundClaim(
            claim, scenarios.RowsOf(claim.Payoff.Observables),
            [.. claim.Controls.Select(control => controls[control].Output), .. values.Take(claim.Scales.Length)]));
        phases = [.. claims.Select(claim => claim.Blocks).Distinct().Order().Select(blocks =>
        {
            var active = Array.FindAll(bound, claim => claim.Claim.Blocks >= blocks);
            return new Phase(
                blocks, plan.InstantsOf(active.SelectMany(claim => claim.Claim.Payoffs)),
                [.. active.SelectMany(claim => claim.Claim.Controls).Distinct().Select(control => controls[control])], active);
        })];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int replicate, int block)
    {
        var phase = 0;
        while (phases[phase].Blocks <= block)
            phase++;
        scenarios.Simulate(phases[phase].Instants, seed, replicate, block);
        foreach (var (control, inputs, output) in phases[phase].Controls)
        {
            control.Payoff.Evaluate(inputs, 1, output);
            var price = Lanes.All(control.Price);
            for (var i = 0; i < output.Length; i++)
                output[i] -= price;
        }
        foreach (var (claim, inputs, outputs) in phases[phase].Claims)
        {
            for (var k = 0; k < claim.Scales.Length; k++)
                claim.Payoff.Evaluate(inputs, claim.Scales[k], outputs[claim.Controls.Length + k]);
            claim.Sample.Add(replicate, block, outputs);
        }
    }

    /// <summary>The work of the blocks below <paramref name="Blocks"/>, once claims that need fewer have dropped out.</summary>
    private sealed record Phase(int Blocks, ObservedInstant[] Instants, BoundControl[] Controls, BoundClaim[] Claims);

    private sealed record BoundControl(Control Control, Floats[][] Inputs, Floats[] Output);

    private sealed record BoundClaim(SimulatedPayoff Claim, Floats[][] Inputs, Floats[][] Outputs);
}
