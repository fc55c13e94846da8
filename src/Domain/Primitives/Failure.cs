using System.Text.Json.Serialization;

namespace LsvStream.Domain.Primitives;

/// <summary>Whose problem a failure is.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<FailureKind>))]
public enum FailureKind
{
    /// <summary>The input is malformed or out of range.</summary>
    BadInput,

    /// <summary>The input is valid, but something that the work needs has not arrived.</summary>
    MissingData,

    /// <summary>The input is valid and complete, but the calculation gave no usable answer.</summary>
    CalculationFailed,
}

/// <summary>Why something could not be done.</summary>
/// <param name="Kind">Whose problem it is.</param>
/// <param name="Message">The cause, in words for the user.</param>
public sealed record Failure(FailureKind Kind, string Message)
{
    internal static Failure BadInput(string message) => new(FailureKind.BadInput, message);

    internal static Failure MissingData(string message) => new(FailureKind.MissingData, message);

    internal static Failure CalculationFailed(string message) => new(FailureKind.CalculationFailed, message);
}

/// <summary>Thrown on reading the value of a failed <see cref="Result{T}"/>.</summary>
/// <param name="failure">The cause.</param>
public sealed class FailureException(Failure failure) : Exception(failure.Message)
{
    /// <summary>The cause.</summary>
    public Failure Failure { get; } = failure;
}
