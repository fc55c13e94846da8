namespace LsvStream.Domain.Explain;

/// <summary>A change in value, and its causes.</summary>
internal sealed record Move
{
    /// <summary>The value on the earlier model; 0 once the trade has paid.</summary>
    public double Before { get; init; }

    /// <summary>The same on the later model.</summary>
    public double After { get; init; }

    /// <summary>What left the value in between as payments to the holder.</summary>
    public double Cash { get; init; }

    public double Change => After + Cash - Before;

    /// <summary>From the clock, with spot and each tenor's quotes standing.</summary>
    public double Time { get; init; }

    /// <summary>From spot, with the touches and fixings on its way.</summary>
    public double Spot { get; init; }

    /// <summary>From the FX vols, with the parameters held.</summary>
    public double Vols { get; init; }

    /// <summary>From the rate quotes and forward points.</summary>
    public double Rates { get; init; }

    /// <summary>From the variance's and the short rates' parameters and the correlations, with the vols held.</summary>
    public double Parameters { get; init; }

    /// <summary>What no cause accounts for.</summary>
    public double Rest => Change - Time - Spot - Vols - Rates - Parameters;

    public static Move Sum(IReadOnlyCollection<Move> moves) => new()
    {
        Before = moves.Sum(move => move.Before),
        After = moves.Sum(move => move.After),
        Cash = moves.Sum(move => move.Cash),
        Time = moves.Sum(move => move.Time),
        Spot = moves.Sum(move => move.Spot),
        Vols = moves.Sum(move => move.Vols),
        Rates = moves.Sum(move => move.Rates),
        Parameters = moves.Sum(move => move.Parameters),
    };
}
