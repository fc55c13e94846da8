namespace LsvStream.Quant.Numerics;

/// <summary>Storn and Price's global search (rand/1/bin) over a problem's whole box, from no local fit.</summary>
internal static class DifferentialEvolution
{
    private const int MembersPerUnknown = 10;
    private const int MaxGenerations = 400;
    private const int Parents = 3;

    // The chance that an unknown is taken from the mutant. It is high because the unknowns act together.
    private const double Crossover = 0.9;

    // The difference of two parents is scaled by 0.5 to 0.9, drawn anew for each trial so that the search cannot stall.
    private const double LeastScale = 0.5;
    private const double ScaleRange = 0.4;

    // The search ends when the worst member's cost is within this share of the best one's.
    private const double SettledSpread = 1e-6;

    public static double[] Minimise(LeastSquaresProblem problem, int seed, CancellationToken cancellation)
    {
        var unknowns = problem.Unknowns;
        var random = new Random(seed);
        double Anywhere(Unknown unknown) => double.Lerp(unknown.Lower, unknown.Upper, random.NextDouble());

        var order = Enumerable.Range(0, MembersPerUnknown * unknowns.Count).ToArray();
        var members = Array.ConvertAll(order, _ => unknowns.Select(Anywhere).ToArray());
        var costs = Array.ConvertAll(members, member => problem.Cost(member));
        bool IsSpread() => costs.Max() > costs.Min() * (1 + SettledSpread);
        for (var generation = 0; generation < MaxGenerations && IsSpread(); generation++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < members.Length; i++)
            {
                random.Shuffle(order);
                var parents = order.Where(other => other != i).Take(Parents).Select(other => members[other]).ToArray();
                var trial = Cross(members[i], parents, unknowns, random);
                var cost = problem.Cost(trial);
                if (cost <= costs[i])
                {
                    members[i] = trial;
                    costs[i] = cost;
                }
            }
        }
        return members[Array.IndexOf(costs, costs.Min())];
    }

    private static double[] Cross(double[] member, double[][] parents, IReadOnlyList<Unknown> unknowns, Random random)
    {
        var scale = LeastScale + ScaleRange * random.NextDouble();
        var forced = random.Next(unknowns.Count);
        var trial = (double[])member.Clone();
        for (var k = 0; k < trial.Length; k++)
        {
            if (k == forced || random.NextDouble() < Crossover)
                trial[k] = unknowns[k].Clamp(parents[0][k] + scale * (parents[1][k] - parents[2][k]));
        }
        return trial;
    }
}
