namespace DvppService.Plants.Storage;

/// <summary>A row of <c>decisions</c>: a decision or a refusal. It is written once and never changed.</summary>
internal sealed class StoredDecision
{
    public required string PlantId { get; init; }

    /// <summary>From 1 and without gaps, in the order of commit.</summary>
    public long Number { get; init; }

    public Guid Id { get; init; }

    /// <summary>Of the JSON in this row.</summary>
    public int Format { get; init; } = StoredFormat.Current;

    /// <summary>Rises strictly with <see cref="Number"/>, even where the replicas' clocks differ.</summary>
    public DateTime DecidedAt { get; init; }

    public string? IdempotencyKey { get; init; }

    public bool IsRefusal { get; init; }

    /// <summary>JSON: the record's line in a list, and its event.</summary>
    public required string Summary { get; init; }

    /// <summary>JSON: the whole record as it was answered. It comes last so that SQLite lists rows without reading it.</summary>
    public required string Record { get; init; }
}

internal sealed record DecisionLine(long Number, DateTime DecidedAt, bool IsRefusal, string Summary);
