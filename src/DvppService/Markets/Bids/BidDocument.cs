using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;

namespace DvppService.Markets;

/// <summary>Writes bids as an ENTSO-E ReserveBid_MarketDocument 7.4. The schema fixes the order of the elements.</summary>
internal static class BidDocument
{
    private const string Megawatt = "MAW";
    private const string Yes = "A01", No = "A02";

    private static readonly XNamespace Schema = "urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:4";

    public static string Write(BidTerms terms, MarketDay day, IEnumerable<ReserveBid> bids, DateTimeOffset now)
    {
        var document = Element(
            "ReserveBid_MarketDocument",
            Element("mRID", terms.DocumentId ?? Guid.NewGuid().ToString()),
            Element("revisionNumber", terms.Revision),
            Element("type", terms.DocumentType),
            Element("process.processType", terms.ProcessType),
            Party("sender", terms.Sender, terms.SenderCodingScheme, terms.SenderRole),
            Party("receiver", terms.Receiver, terms.ReceiverCodingScheme, terms.ReceiverRole),
            Element("createdDateTime", Utc(now, "HH:mm:ss")),
            Interval("reserveBid_Period.timeInterval", day.Start, day.End),
            Coded("domain.mRID", terms.Area),
            Party("subject", terms.Sender, terms.SenderCodingScheme, terms.SenderRole),
            bids.Select(bid => Series(terms, bid)));
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document.ToString().ReplaceLineEndings("\n")}\n";
    }

    /// <summary>A series for each bid, since a market accepts or rejects a series as one.</summary>
    private static XElement Series(BidTerms terms, ReserveBid bid) => Element(
        "Bid_TimeSeries",
        Element("mRID", IdOf(terms, bid)),
        terms.Auction is null ? null : Element("auction.mRID", terms.Auction),
        Element("businessType", terms.BusinessType),
        Coded("acquiring_Domain.mRID", terms.Area),
        Coded("connecting_Domain.mRID", terms.ConnectingArea ?? terms.Area),
        Element("quantity_Measurement_Unit.name", Megawatt),
        Element("currency_Unit.name", terms.Currency),
        Element("price_Measurement_Unit.name", Megawatt),
        Element("divisible", bid.MinQuantityMw is null ? No : Yes),
        terms.RegisteredResource is null
            ? null
            : Coded("registeredResource.mRID", terms.RegisteredResource, terms.ResourceCodingScheme),
        Element(
            "flowDirection.direction", bid.Direction switch { BidDirection.Up => "A01", BidDirection.Down => "A02", _ => "A03" }),
        terms.MarketAgreementType is null ? null : Element("marketAgreement.type", terms.MarketAgreementType),
        Element(
            "Period",
            Interval("timeInterval", bid.Start, bid.End),
            Element("resolution", string.Create(CultureInfo.InvariantCulture, $"PT{(bid.End - bid.Start).TotalMinutes}M")),
            Element(
                "Point",
                Element("position", 1),
                Element("quantity.quantity", (decimal)bid.QuantityMw),
                bid.MinQuantityMw is { } least ? Element("minimum_Quantity.quantity", (decimal)least) : null,
                Element("price.amount", (decimal)bid.Price))));

    /// <summary>
    /// The same slot of the same product always gets the same UUID, so a document that is sent again updates its bids and does
    /// not
    /// offer the reserve twice.
    /// </summary>
    private static Guid IdOf(BidTerms terms, ReserveBid bid)
    {
        var name = string.Join(
            '\n',
            terms.Sender, terms.Receiver, terms.ConnectingArea ?? terms.Area, terms.RegisteredResource, terms.Auction,
            terms.BusinessType, bid.Direction.ToString(), Utc(bid.Start, "HH:mm"));
        var bytes = SHA256.HashData(Encoding.UTF8.GetBytes(name)).AsSpan(0, 16);

        // The version and variant of a UUID of one's own making (RFC 9562).
        (bytes[6], bytes[8]) = ((byte)(0x80 | (bytes[6] & 0x0F)), (byte)(0x80 | (bytes[8] & 0x3F)));
        return new Guid(bytes, bigEndian: true);
    }

    private static XElement[] Party(string part, string code, string scheme, string role) =>
        [Coded($"{part}_MarketParticipant.mRID", code, scheme), Element($"{part}_MarketParticipant.marketRole.type", role)];

    private static XElement Coded(string name, string code, string scheme = BidTerms.EicScheme) =>
        Element(name, new XAttribute("codingScheme", scheme), code);

    private static XElement Interval(string name, DateTimeOffset start, DateTimeOffset end) =>
        Element(name, Element("start", Utc(start, "HH:mm")), Element("end", Utc(end, "HH:mm")));

    private static string Utc(DateTimeOffset instant, string time) =>
        instant.UtcDateTime.ToString($"yyyy-MM-dd'T'{time}'Z'", CultureInfo.InvariantCulture);

    private static XElement Element(string name, params object?[] content) => new(Schema + name, content);
}
