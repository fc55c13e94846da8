namespace LsvStream.Messaging.Running;

internal static class Threads
{
    /// <summary>Runs blocking work on a background thread of its own. Cancellation ends it quietly.</summary>
    public static Task Run(string name, Action work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(() =>
        {
            try
            {
                work();
                done.SetResult();
            }
            catch (OperationCanceledException)
            {
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        })
        { Name = name, IsBackground = true }.Start();
        return done.Task;
    }

    /// <summary>Completes when all the loops have. It fails as soon as one does, which stops the process.</summary>
    public static async Task Supervise(params IEnumerable<Task> loops)
    {
        await foreach (var loop in Task.WhenEach(loops))
        {
            if (!loop.IsCanceled)
                await loop;
        }
    }
}
