namespace Dvpp.Core.Network.Equations;

/// <summary>
/// Bounds a verification's arithmetic, so that a request stops at the same point on every machine, and is where
/// cancellation is noticed. A unit is about one multiplication of a sparse solve.
/// </summary>
internal sealed class WorkBudget(long units, CancellationToken cancellation)
{
    /// <summary>Of the order of a minute of one core.</summary>
    public const long Default = 40_000_000_000;

    /// <summary>A term of a plan of elimination costs two hash look-ups.</summary>
    public const int PerPlannedTerm = 40;

    /// <summary>An equation costs a share of a sine and a cosine.</summary>
    public const int PerEquation = 12;

    private long left = units;

    public void Spend(long amount)
    {
        cancellation.ThrowIfCancellationRequested();
        left -= amount;
        if (left < 0)
        {
            throw new WorkLimitException();
        }
    }
}

/// <summary>The budget of arithmetic or of memory is used up.</summary>
internal sealed class WorkLimitException() : Exception("The verification needs more work than one request may take.");
