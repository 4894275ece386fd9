using Dvpp.Core.Decisions;
using Dvpp.Core.Markets;

namespace Dvpp.Core.Tests.Markets;

public sealed class PricingTests
{
    private const double FineTick = 1e-9;

    [Fact]
    public void A_convex_curve_with_a_point_at_each_lot_is_priced_at_its_marginal_costs()
    {
        OfferPoint[] curve = [Point(0, 0), Point(1, 1.995), Point(2, 5.99), Point(3, 14.985)];

        var steps = new Pricing(curve, lot: 1, minQuantity: 1).Steps(curve, priceTick: 0.01);

        Assert.Equal([(1, 2), (2, 4), (3, 9)], steps.Select(step => (step.Quantity, step.Price)));
    }

    [Theory]
    [InlineData(1, 100)]
    [InlineData(4, 25)]
    public void The_least_quantity_pays_for_the_whole_point_that_serves_it(double least, double price)
    {
        OfferPoint[] curve = [Point(10.7, 99.999)];

        var step = Assert.Single(new Pricing(curve, lot: 1, least).Steps(curve, priceTick: 0.01));

        Assert.Equal((10, price), (step.Quantity, step.Price));
    }

    [Fact]
    public void On_any_curve_prices_rise_and_every_whole_lot_pays_its_cost_at_the_lowest_floor()
    {
        var random = new Random(7);
        for (var round = 0; round < 300; round++)
        {
            // Neither the quantity nor the cost need rise with the scale.
            var curve = Enumerable.Range(1, random.Next(3, 12))
                .Select(step => Point((3 * step) + (8 * random.NextDouble()), (step * step) + (30 * random.NextDouble())))
                .ToList();
            var (lot, fewest) = (0.5, random.Next(1, 8));
            var pricing = new Pricing(curve, lot, fewest * lot);
            var steps = pricing.Steps(curve, FineTick);

            Assert.Equal(Math.Floor(curve.Max(point => point.Quantity) / lot) * lot, steps[^1].Quantity);
            Assert.All(steps.Zip(steps.Skip(1)), pair =>
                Assert.True(pair.First.Price < pair.Second.Price && pair.First.Quantity < pair.Second.Quantity));
            var (paid, leastSurplus) = (0.0, double.PositiveInfinity);
            for (var lots = 1; lots * lot <= steps[^1].Quantity; lots++)
            {
                paid += lot * steps.First(step => step.Quantity >= lots * lot).Price;
                var cost = curve.Where(point => point.Quantity >= lots * lot).Min(point => point.Cost);
                leastSurplus = lots >= fewest ? Math.Min(leastSurplus, paid - cost) : leastSurplus;
            }

            var isLifted = steps[0].Price > pricing.LowestPrice + 1e-6;
            Assert.InRange(leastSurplus, 0, isLifted ? 1e-6 : double.PositiveInfinity);
        }
    }

    private static OfferPoint Point(double quantity, double cost) =>
        new(quantity, quantity, cost, default, new Reserves(0, 0, 0, 0), new Prices(0, 0), 0);
}
