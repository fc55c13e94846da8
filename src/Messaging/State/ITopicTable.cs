namespace LsvStream.Messaging.State;

/// <summary>State that must be up to date before a new owner starts work.</summary>
internal interface ITopicTable
{
    /// <summary>Completes when all that the topic held at start-up has been read.</summary>
    Task Restored { get; }

    /// <summary>Whether this process has never seen a record on the topic.</summary>
    bool IsBlank { get; }

    /// <summary>Completes when everything written before the call has been read.</summary>
    Task CatchUpAsync(CancellationToken cancellation);
}
