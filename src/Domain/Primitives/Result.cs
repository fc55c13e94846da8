using System.Diagnostics.CodeAnalysis;

namespace LsvStream.Domain.Primitives;

/// <summary>A value, or the reason why there is none.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
public readonly record struct Result<T>
{
    private readonly T? value;

    private Result(T? value, Failure? failure)
    {
        this.value = value;
        Failure = failure;
    }

    /// <summary>Why there is no value; null on success.</summary>
    public Failure? Failure { get; }

    /// <summary>Whether there is a value.</summary>
    [MemberNotNullWhen(false, nameof(Failure))]
    public bool IsSuccess => Failure is null;

    /// <summary>The value. Throws <see cref="FailureException"/> when there is none.</summary>
    public T Value => IsSuccess ? value! : throw new FailureException(Failure);

    /// <summary>Wraps a value.</summary>
    public static implicit operator Result<T>(T value) => new(value, null);

    /// <summary>Wraps a failure.</summary>
    public static implicit operator Result<T>(Failure failure) => new(default, failure);

    /// <inheritdoc/>
    public override string ToString() => IsSuccess ? $"{value}" : Failure.Message;
}
