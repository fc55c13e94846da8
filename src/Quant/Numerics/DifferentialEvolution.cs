namespace LsvStream.Quant.Numerics;

/// <summary>Storn and Price's global search (rand/1/bin) over a problem's whole box. It knows nothing of any local fit.</summary>
internal static class DifferentialEvolution
{
    private const int MembersPerUnknown = 10;
    private const int MaxGenerations = 400;
    private const double Crossover = 0.9;
    private const double SettledSpread = 1e-6;

    public static double[] Minimise(LeastSquaresProblem problem, int seed, CancellationToken cancellation)
    {
        var (unknowns, random) = (problem.Unknowns, new Random(seed));
        var members = Enumerable.Range(0, MembersPerUnknown * unknowns.Count)
            .Select(_ => unknowns.Select(unknown => double.Lerp(unknown.Lower, unknown.Upper, random.NextDouble())).ToArray())
            .ToArray();
        var costs = Array.ConvertAll(members, member => problem.Cost(member));
        var order = Enumerable.Range(0, members.Length).ToArray();
        for (var generation = 0; generation < MaxGenerations && costs.Max() > costs.Min() * (1 + SettledSpread); generation++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < members.Length; i++)
            {
                random.Shuffle(order);
                var parents = order.Where(other => other != i).Take(3).Select(other => members[other]).ToArray();
                var (scale, forced) = (0.5 + 0.4 * random.NextDouble(), random.Next(unknowns.Count));
                var trial = (double[])members[i].Clone();
                for (var k = 0; k < trial.Length; k++)
                {
                    if (k == forced || random.NextDouble() < Crossover)
                        trial[k] = unknowns[k].Clamp(parents[0][k] + scale * (parents[1][k] - parents[2][k]));
                }
                if (problem.Cost(trial) is var cost && cost <= costs[i])
                    (members[i], costs[i]) = (trial, cost);
            }
        }
        return members[Array.IndexOf(costs, costs.Min())];
    }
}
