using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Models;

namespace LsvStream.Studies.Timing;

/// <summary>What <c>lsv bench</c> reports. Times are milliseconds, and shares are of the ticks.</summary>
/// <param name="ColdMs">The median from quotes to model with nothing reused.</param>
/// <param name="WarmMs">The median over the ticks of a <see cref="MarketWalk"/>.</param>
/// <param name="WarmMeanMs">The mean of the same, which counts the ticks that ran the particles again.</param>
/// <param name="WarmP99Ms">Its 99th percentile.</param>
/// <param name="Ticks">How many ticks were timed.</param>
/// <param name="ParticleShare">The share that ran the particles.</param>
/// <param name="ColdShare">The share that fell back to a cold start.</param>
/// <param name="DegradedShare">The share whose model was degraded.</param>
/// <param name="Particles">The particle count of a cold start.</param>
/// <param name="ColdStagesMs">Each stage's median in a cold start.</param>
/// <param name="WarmStagesMs">Each stage's median in a tick.</param>
/// <param name="LastModel">The model after the last tick.</param>
internal sealed record BenchResult(
    double ColdMs, double WarmMs, double WarmMeanMs, double WarmP99Ms, int Ticks,
    double ParticleShare, double ColdShare, double DegradedShare, int Particles,
    Dictionary<string, double> ColdStagesMs, Dictionary<string, double> WarmStagesMs,
        [property: JsonIgnore] ModelDocument LastModel)
{
    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, JsonSerializerOptions.Web);
}
