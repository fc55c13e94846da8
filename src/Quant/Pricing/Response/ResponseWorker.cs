using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>Simulates a block of paths forward once, and sweeps it back for each payoff. For one thread.</summary>
internal sealed class ResponseWorker
{
    private readonly ResponsePlan plan;
    private readonly ScenarioBlock scenarios;
    private readonly PathTape tape;
    private readonly PayoffSweep[] sweeps;
    private readonly SweepRows scratch = new();

    public ResponseWorker(ResponsePlan plan, ControlledPayoff[] payoffs)
    {
        this.plan = plan;
        scenarios = new(plan.Scenarios);
        tape = new(plan);
        sweeps = Array.ConvertAll(payoffs, payoff => new PayoffSweep(payoff, plan, scenarios));
    }

    /// <summary>An empty response for each payoff.</summary>
    public PayoffResponse[] NewResponses() =>
        Array.ConvertAll(sweeps, sweep => new PayoffResponse(sweep.Steps, plan.Moves.Length));

    /// <summary>Adds one block's part to each payoff's response.</summary>
    public void Add(int seed, int block, PayoffResponse[] responses)
    {
        var (net, blockOfNet) = Math.DivRem(block, PathBudget.MaxBlocksEach);
        scenarios.Simulate(plan.Scenarios.Instants, seed, net, blockOfNet, tape);
        foreach (var sweep in sweeps)
            sweep.Start();

        // Every payoff undoes one step before any goes on, so that the step's tape stays in the cache.
        for (var step = tape.Steps.Length - 1; step >= 0; step--)
        {
            for (var k = 0; k < sweeps.Length; k++)
            {
                if (sweeps[k].Weight(step, block) is > 0 and var weight)
                    sweeps[k].Reverse(step, tape.Steps[step], weight, scratch, responses[k]);
            }
        }
    }
}
