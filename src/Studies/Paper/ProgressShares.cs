namespace LsvStream.Studies.Paper;

/// <summary>
/// Splits one progress report among consecutive pieces of work, in proportion to their rough <paramref name="costs"/>.
/// </summary>
internal sealed class ProgressShares(IProgress<double> whole, double[] costs)
{
    public IProgress<double> this[int piece] =>
        new Share(whole, costs[..piece].Sum() / costs.Sum(), costs[piece] / costs.Sum());

    private sealed class Share(IProgress<double> whole, double start, double length) : IProgress<double>
    {
        public void Report(double value) => whole.Report(start + length * value);
    }
}
