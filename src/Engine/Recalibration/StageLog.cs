using System.Collections.Immutable;
using LsvStream.Domain.Models;

namespace LsvStream.Engine.Recalibration;

/// <summary>The stages of a calibration, in order. Models and metrics carry their camelCase names.</summary>
internal enum Stage
{
    Market,
    ShortRates,
    Heston,
    LocalVol,
    TwoFactor,
    GridCheck,
    Particles,
    SimulationCheck,
    Document,
}

/// <summary>Records what each stage did and how long it took. A stage that runs twice is charged for both.</summary>
internal sealed class StageLog(TimeProvider clock)
{
    private static readonly string[] Names = [.. Enum.GetNames<Stage>().Select(System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName)];
    private readonly StageAction[] actions = [.. Names.Select(_ => StageAction.Skipped)];
    private readonly TimeSpan[] times = new TimeSpan[Names.Length];

    public T Run<T>(Stage stage, Func<T> work, StageAction action = StageAction.Ran)
    {
        var start = clock.GetTimestamp();
        var result = work();
        times[(int)stage] += clock.GetElapsedTime(start);
        Note(stage, action);
        return result;
    }

    /// <summary>Keeps the most work that the stage was seen to do.</summary>
    public void Note(Stage stage, StageAction action) => actions[(int)stage] = (StageAction)Math.Min((int)actions[(int)stage], (int)action);

    public ImmutableArray<StageReport> Reports() =>
        [.. Names.Select((name, k) => new StageReport(name, actions[k], Math.Round(times[k].TotalMilliseconds, 3)))];
}
