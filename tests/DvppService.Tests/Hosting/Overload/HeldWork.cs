namespace DvppService.Tests.Hosting.Overload;

/// <summary>A computation that runs until the test releases it or its token is cancelled.</summary>
internal sealed class HeldWork
{
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource released = new();
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Started => started.Task.WaitAsync(Patience.Long);

    public Task Ended => ended.Task.WaitAsync(Patience.Long);

    public bool HasStarted => started.Task.IsCompleted;

    public string Run(CancellationToken cancellation)
    {
        started.TrySetResult();
        try
        {
            released.Task.Wait(cancellation);
            return "released";
        }
        finally
        {
            ended.TrySetResult();
        }
    }

    public void Release() => released.SetResult();
}
