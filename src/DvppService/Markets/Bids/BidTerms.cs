using System.ComponentModel;

namespace DvppService.Markets;

/// <summary>`up` or `down`; `symmetric` is one bid for the same amount both ways.</summary>
internal enum BidDirection
{
    Up,
    Down,
    Symmetric,
}

/// <summary>Who bids to whom, and in what form. Codes are those of ENTSO-E's lists; only their shape is checked.</summary>
internal sealed record BidTerms
{
    /// <summary>Your own party code, of up to 16 characters.</summary>
    public required string Sender { get; init; }

    /// <summary>The system operator's party code, of up to 16 characters.</summary>
    public required string Receiver { get; init; }

    /// <summary>The EIC code of the area that buys, of up to 18 characters.</summary>
    public required string Area { get; init; }

    /// <summary>The money that the study's costs are in, such as `EUR`. Nothing is converted.</summary>
    public required string Currency { get; init; }

    /// <summary>
    /// The market's IANA time zone, such as `Europe/Berlin`. Without it, the periods must run from midnight to midnight by
    /// their own offsets.
    /// </summary>
    public string? TimeZone { get; init; }

    /// <summary>The market day, such as `2030-01-31`. Needed only where the periods reach past one day.</summary>
    public string? Day { get; init; }

    /// <summary>
    /// The length of a bid, s: whole minutes that divide an hour. By default the longest of 3600, 1800 and 900 on which every
    /// period starts and ends, or else 900.
    /// </summary>
    public double? ResolutionS { get; init; }

    /// <summary>The bids to make in each slot. By default `up` and `down`. `symmetric` stands alone.</summary>
    public IReadOnlyList<BidDirection>? Directions { get; init; }

    /// <summary>Quantities are rounded down to a multiple of this, MW.</summary>
    [DefaultValue(0.1)]
    public double LotMw { get; init; } = 0.1;

    /// <summary>
    /// With it a bid is divisible down to this, MW, and priced so that this much pays the cost. Without it a bid is indivisible.
    /// </summary>
    public double? MinQuantityMw { get; init; }

    /// <summary>Prices are rounded up to a multiple of this, in money per MW and hour.</summary>
    [DefaultValue(0.01)]
    public double PriceTick { get; init; } = 0.01;

    /// <summary>The document's type. A24 is a bid document.</summary>
    [DefaultValue("A24")]
    public string DocumentType { get; init; } = "A24";

    /// <summary>The process. A52 is frequency containment reserve.</summary>
    [DefaultValue("A52")]
    public string ProcessType { get; init; } = "A52";

    /// <summary>The business type. A95 is frequency containment reserve; C26 is FCR-N, and C27 FCR-D.</summary>
    [DefaultValue("A95")]
    public string BusinessType { get; init; } = "A95";

    /// <summary>The sender's role. A46 is a balancing service provider.</summary>
    [DefaultValue("A46")]
    public string SenderRole { get; init; } = "A46";

    /// <summary>The receiver's role. A04 is a system operator.</summary>
    [DefaultValue("A04")]
    public string ReceiverRole { get; init; } = "A04";

    /// <summary>The scheme of the sender's code. A01 is EIC, and A10 GS1.</summary>
    [DefaultValue(EicScheme)]
    public string SenderCodingScheme { get; init; } = EicScheme;

    /// <summary>The scheme of the receiver's code.</summary>
    [DefaultValue(EicScheme)]
    public string ReceiverCodingScheme { get; init; } = EicScheme;

    /// <summary>The EIC code of the area where the plant is connected. By default `area`.</summary>
    public string? ConnectingArea { get; init; }

    /// <summary>The plant's code with the operator, of up to 60 characters.</summary>
    public string? RegisteredResource { get; init; }

    /// <summary>The scheme of that code.</summary>
    [DefaultValue(EicScheme)]
    public string ResourceCodingScheme { get; init; } = EicScheme;

    /// <summary>The auction's name, of up to 60 characters, where the operator asks for one.</summary>
    public string? Auction { get; init; }

    /// <summary>The type of contract, where the operator asks for one. A01 is daily, and A13 hourly.</summary>
    public string? MarketAgreementType { get; init; }

    /// <summary>The document's id, of up to 60 characters. By default a new UUID.</summary>
    public string? DocumentId { get; init; }

    /// <summary>The document's revision, 1 to 999.</summary>
    [DefaultValue(1)]
    public int Revision { get; init; } = 1;

    internal const string EicScheme = "A01";
}
