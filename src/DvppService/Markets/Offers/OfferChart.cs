using Dvpp.Core.Markets;
using DvppService.Charts;
using OxyPlot;

namespace DvppService.Markets;

/// <summary>An offer's steps over its costs, and what the plant provides along the curve.</summary>
internal static class OfferChart
{
    private const double SmallPanel = 110;

    /// <summary>The scales under the first step may cost far more for each unit; they must not flatten the offer.</summary>
    private const double MostAbovePrice = 1.5;

    public static string Of(OfferRequest request, OfferResponse offer)
    {
        var (units, unit) = (request.Scale(), offer.QuantityUnit);
        var scale = new Scale("Scale of the forecast") { Min = 0 };
        Line Along(string? name, Func<OfferPointResponse, double> value) =>
            new(name, [.. offer.Curve.Select(point => (point.Scale, value(point)))]);
        Panel Over(string label, string? symbol, params Mark[] marks) =>
            new(scale, new Scale(label, symbol) { Min = 0 }, marks) { Height = SmallPanel };
        return new Chart(
            $"Offer of {InWords(offer.Product)}",
            Prices(offer),
            Over("Reserve", units.Power.Symbol,
                Along("Upward, coincident", point => point.Reserves.CoincidentUp),
                Along("Downward, coincident", point => point.Reserves.CoincidentDown) with { Dashed = true }),
            Over("Inertia", units.Inertia.Symbol, Along(null, point => point.Requirement.Inertia)),
            Over("Damping", units.Damping.Symbol, Along(null, point => point.Requirement.Damping)),
            Over("Cost", null, Along(null, point => point.Cost)))
        {
            Notes =
            [
                $"The fleet secures up to {ChartText.Number(offer.LargestScale)} times the forecast.",
                offer.Steps is [.., var last]
                    ? $"It offers {ChartText.Number(offer.MinQuantity, 9)} to {ChartText.Number(last.Quantity, 9)} {unit} " +
                      $"in lots of {ChartText.Number(offer.Lot, 9)}."
                    : "It holds too little of this product to offer any.",
            ],
        }.ToSvg();
    }

    public static string InWords(Product product) => product switch
    {
        Product.ReserveUp => "upward reserve",
        Product.ReserveDown => "downward reserve",
        Product.SymmetricReserve => "symmetric reserve",
        Product.Inertia => "inertia",
        _ => "damping",
    };

    private static Panel Prices(OfferResponse offer)
    {
        var highest = offer.Steps is [.., var last] ? MostAbovePrice * last.Price : double.PositiveInfinity;

        // A point is never run where another holds more for less, so its costs are not the offer's.
        var sold = offer.Curve.Where(point => point.Quantity >= offer.MinQuantity &&
            !offer.Curve.Any(other => other.Quantity >= point.Quantity && other.Cost < point.Cost)).ToList();
        List<(double, double)> Shown(Func<OfferPointResponse, double?> value) =>
        [
            .. sold.Select(point => (point.Quantity, Price: value(point) ?? double.NaN))
                .Where(dot => dot.Price >= 0 && dot.Price <= highest),
        ];
        var stairs = offer.Steps.SelectMany(
            step => new[] { (step.Quantity - step.Increment, step.Price), (step.Quantity, step.Price) });
        return new(
            new Scale("Quantity", offer.QuantityUnit) { Min = 0 },
            new Scale($"Money per {offer.QuantityUnit}") { Min = 0 },
            new Line("Price", [.. stairs]) { Thickness = 2.4 },
            new Dots("Marginal cost", Shown(point => point.MarginalCost)) { Size = 4 },
            new Dots("Average cost", Shown(point => point.Cost / point.Quantity)) { Size = 4, Shape = MarkerType.Diamond })
        {
            Name = "prices",
            Height = 240,
        };
    }
}
