namespace LsvStream.Quant.PaperMethod;

/// <summary>How Algorithm 1 is run. The defaults are the paper's.</summary>
/// <param name="Particles">How many; rounded up to a multiple of 16.</param>
/// <param name="Controls">False gives the plain particle method.</param>
/// <param name="StepsPerYear">Time steps, and so slices, a year.</param>
/// <param name="Seed">The seed of the pseudo-random draws.</param>
/// <param name="Deviations">
/// How many at-the-money deviations a slice reaches on each side. It is flat beyond them.
/// </param>
internal sealed record ParticleOptions(
    int Particles = 4000, bool Controls = true, int StepsPerYear = 250, int Seed = 1, int Deviations = 3)
{
    /// <summary>Particles come in whole registers of the widest kind.</summary>
    private const int Register = 16;

    /// <summary>The number of particles that is used.</summary>
    public int Count => (Particles + Register - 1) / Register * Register;
}
