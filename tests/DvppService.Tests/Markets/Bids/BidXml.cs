using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;

namespace DvppService.Tests.Markets;

/// <summary>Reads a bid document, and holds it to ENTSO-E's schema.</summary>
internal static class BidXml
{
    private static XmlSchemaSet? schemas;

    /// <summary>The calling test skips where the schema is absent.</summary>
    public static XDocument Valid(string xml)
    {
        Assert.Empty(Faults(xml));
        return XDocument.Parse(xml);
    }

    public static List<string> Faults(string xml)
    {
        var path = Repository.Shared("data/reserve-bid/iec62325-451-7-reservebiddocument_v7_4.xsd");
        var settings = new XmlReaderSettings
        {
            ValidationType = ValidationType.Schema,
            Schemas = LazyInitializer.EnsureInitialized(ref schemas, () => Compiled(path)),
        };

        // Without warnings, a document in another namespace would pass.
        settings.ValidationFlags |= XmlSchemaValidationFlags.ReportValidationWarnings;
        var faults = new List<string>();
        settings.ValidationEventHandler += (_, fault) => faults.Add(fault.Message);
        using var reader = XmlReader.Create(new StringReader(xml), settings);
        XDocument.Load(reader);
        return faults;
    }

    public static List<string> Values(XContainer parent, string name) =>
        [.. parent.Descendants().Where(element => element.Name.LocalName == name).Select(element => element.Value)];

    public static (string Start, string End) Day(XDocument document) =>
        (Values(document, "start")[0], Values(document, "end")[0]);

    private static XmlSchemaSet Compiled(string path)
    {
        var set = new XmlSchemaSet { XmlResolver = XmlResolver.FileSystemResolver };
        set.Add(null, path);
        set.Compile();
        return set;
    }
}
