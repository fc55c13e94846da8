using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Models;

namespace LsvStream.Engine.Stages;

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
    Touches,
    Document,
}

/// <summary>Records what each stage did and how long it took. A stage that runs twice is charged for both.</summary>
internal sealed class StageLog(TimeProvider clock)
{
    /// <summary>Times are reported to a microsecond.</summary>
    private const int MillisecondDigits = 3;

    private static readonly string[] Names = [.. Enum.GetNames<Stage>().Select(JsonNamingPolicy.CamelCase.ConvertName)];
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
    public void Note(Stage stage, StageAction action)
    {
        if (action < actions[(int)stage])
            actions[(int)stage] = action;
    }

    public bool Ran(Stage stage) => actions[(int)stage] == StageAction.Ran;

    public ImmutableArray<StageReport> Reports() => [.. Names.Select(Report)];

    private StageReport Report(string name, int stage) =>
        new(name, actions[stage], Math.Round(times[stage].TotalMilliseconds, MillisecondDigits));
}
