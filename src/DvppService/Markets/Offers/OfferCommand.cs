using System.CommandLine;
using System.Globalization;
using Dvpp.Core.Markets;
using DvppService.Cli;
using DvppService.Requests;

namespace DvppService.Markets;

/// <summary><c>dvpp offer</c>, whose options let a plain study serve as the request.</summary>
internal static class OfferCommand
{
    public static Command Create(string description)
    {
        var products = Enum.GetValues<Product>().ToDictionary(choice => ApiJson.Name(choice));
        var product = new Option<string?>("--product") { Description = "What is sold. By default reserveUp." };
        product.AcceptOnlyFromAmong([.. products.Keys]);
        var lot = Number("--lot", "Quantities are rounded down to a multiple of this, in the product's unit.");
        var least = Number("--min-quantity", "The least that the market may accept. By default one lot.");
        var tick = Number("--price-tick", "Prices are rounded up to a multiple of this. By default 0.01.");
        var most = Number("--max-scale", "The largest factor on the forecast to try.");
        var points = new Option<int?>("--points") { Description = "The curve's even steps. By default 20.", HelpName = "count" };
        var command = OfferOperation.Instance.ToCommand("offer", description, (draft, parsed, _) => Task.FromResult(draft with
        {
            Value = draft.Value with
            {
                Product = parsed.GetValue(product) is { } name ? products[name] : draft.Value.Product,
                Lot = parsed.GetValue(lot) ?? draft.Value.Lot,
                MinQuantity = parsed.GetValue(least) ?? draft.Value.MinQuantity,
                PriceTick = parsed.GetValue(tick) ?? draft.Value.PriceTick,
                MaxScale = parsed.GetValue(most) ?? draft.Value.MaxScale,
                Points = parsed.GetValue(points) ?? draft.Value.Points,
            },
        }));
        Array.ForEach<Option>([product, lot, least, tick, most, points], command.Options.Add);
        return command;
    }

    /// <summary>The parser's own reading follows the machine's culture, where 0.1 may be one.</summary>
    private static Option<double?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "number",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            {
                return value;
            }

            result.AddError($"{name} takes a number such as 0.5, not '{Wording.Excerpt(text)}'.");
            return null;
        },
    };
}
