namespace DvppService.Plants.Storage;

/// <summary>A row of <c>measurements</c>: the newest reading of one value, in the plant's units.</summary>
internal sealed class StoredMeasurement
{
    public required string PlantId { get; init; }

    /// <summary>Empty for a value of the grid.</summary>
    public required string ResourceId { get; init; }

    /// <summary>The value's name in the API.</summary>
    public required string Quantity { get; init; }

    public DateTime MeasuredAt { get; set; }

    /// <summary>
    /// Null once withdrawn. The stamp stays, so that an older reading that arrives late does not come into force.
    /// </summary>
    public double? Value { get; set; }

    /// <summary>With <see cref="Max"/>, the interval of an estimate.</summary>
    public double? Min { get; set; }

    public double? Max { get; set; }

    public bool IsEstimate { get; set; }
}
