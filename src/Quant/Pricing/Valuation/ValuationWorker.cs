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
    private readonly Dictionary<Control, BoundControl> controls;

    /// <summary>One payoff's own outputs, which the next overwrites.</summary>
    private readonly Floats[][] scratch;
    private readonly Phase[] phases;

    public ValuationWorker(ScenarioPlan plan, SimulatedPayoff[] claims, int seed)
    {
        scenarios = new(plan);
        this.seed = seed;
        controls = claims.SelectMany(claim => claim.Controls).Distinct().ToDictionary(control => control, Bind);
        scratch = [.. Enumerable.Range(0, claims.Max(claim => claim.OwnRows)).Select(_ => PathBudget.NewRow())];
        var bound = Array.ConvertAll(claims, Bind);
        phases = [.. claims.Select(claim => claim.Blocks).Distinct().Order().Select(PhaseOf)];

        Phase PhaseOf(int blocks)
        {
            var active = Array.FindAll(bound, claim => claim.Claim.Blocks >= blocks);
            var used = active.SelectMany(claim => claim.Claim.Controls).Distinct().Select(control => controls[control]);
            return new(blocks, plan.InstantsOf(active.SelectMany(claim => claim.Claim.Payoffs)), [.. used], active);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int replicate, int block)
    {
        var index = 0;
        while (phases[index].Blocks <= block)
            index++;
        var phase = phases[index];
        scenarios.Simulate(phase.Instants, seed, replicate, block);
        foreach (var (control, inputs, output) in phase.Controls)
        {
            control.Payoff.Evaluate(inputs, scale: 1, output);
            var price = Lanes.All(control.Price);
            for (var i = 0; i < output.Length; i++)
                output[i] -= price;
        }
        foreach (var (claim, inputs, outputs) in phase.Claims)
            claim.Add(replicate, block, inputs, outputs);
    }

    private BoundControl Bind(Control control) =>
        new(control, scenarios.RowsOf(control.Payoff.Observables), PathBudget.NewRow());

    private BoundClaim Bind(SimulatedPayoff claim) => new(
        claim,
        scenarios.RowsOf(claim.Payoff.Observables),
        [.. claim.Controls.Select(control => controls[control].Output), .. scratch.Take(claim.OwnRows)]);

    /// <summary>The work of the blocks below a number, once claims that need fewer have dropped out.</summary>
    private sealed record Phase(int Blocks, ObservedInstant[] Instants, BoundControl[] Controls, BoundClaim[] Claims);

    private sealed record BoundControl(Control Control, Floats[][] Inputs, Floats[] Output);

    private sealed record BoundClaim(SimulatedPayoff Claim, Floats[][] Inputs, Floats[][] Outputs);
}
