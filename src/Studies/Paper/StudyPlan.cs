namespace LsvStream.Studies.Paper;

/// <summary>How much work the studies do.</summary>
/// <param name="StepsPerYear">Algorithm 1's time steps.</param>
/// <param name="MostControlled">The most particles that are run with controls.</param>
/// <param name="MostPlain">The most that are run without.</param>
/// <param name="MostPlainUnderStress">The same on the stressed market.</param>
/// <param name="Seeds">How many calibrations are averaged at the paper's 4,000 particles with controls.</param>
/// <param name="Paths">
/// The fresh paths that measure Algorithm 1. The fast path, being cheaper, gets eight times these.
/// </param>
/// <param name="ExoticPaths">The paths that value the no-touch and the TARN.</param>
internal sealed record StudyPlan(
    int StepsPerYear, int MostControlled, int MostPlain, int MostPlainUnderStress, int Seeds, int Paths,
        int ExoticPaths)
{
    /// <summary>The paper's particle counts.</summary>
    public static IReadOnlyList<int> Counts { get; } = [160, 800, 4000, 20_000, 100_000, 500_000, 2_500_000];

    public static StudyPlan Full { get; } = new(
        StepsPerYear: 250, MostControlled: 100_000, MostPlain: 2_500_000, MostPlainUnderStress: 500_000,
        Seeds: 5, Paths: 65_536, ExoticPaths: 1_048_576);

    public static StudyPlan Quick { get; } = new(
        StepsPerYear: 100, MostControlled: 20_000, MostPlain: 100_000, MostPlainUnderStress: 20_000,
        Seeds: 1, Paths: 16_384, ExoticPaths: 131_072);
}
