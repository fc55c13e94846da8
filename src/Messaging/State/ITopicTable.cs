namespace LsvStream.Messaging.State;

/// <summary>State that must be up to date before a new owner starts work.</summary>
internal interface ITopicTable
{
    /// <summary>Completes when everything written before the call has been read.</summary>
    Task CatchUpAsync(CancellationToken cancellation);
}
