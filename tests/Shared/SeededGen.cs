using CsCheck;

namespace LsvStream.Tests;

/// <summary>
/// Makes a property test try the same cases on every run. CsCheck's own seed fixes only the first case.
/// </summary>
internal static class SeededGen
{
    public static Gen<T> Seeded<T>(this Gen<T> cases, ulong seed = 1) => new FixedStream<T>(cases, new(1, seed));

    private sealed class FixedStream<T>(Gen<T> cases, PCG stream) : Gen<T>
    {
        public override T Generate(PCG pcg, Size? min, out Size size)
        {
            lock (stream)
                return cases.Generate(stream, min, out size);
        }
    }
}
