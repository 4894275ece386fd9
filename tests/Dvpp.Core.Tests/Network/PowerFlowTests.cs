using System.Numerics;
using Dvpp.Core.Network;

namespace Dvpp.Core.Tests.Network;

public class PowerFlowTests
{
    [Fact]
    public void The_nine_bus_flow_is_the_published_one()
    {
        var flow = Solve(Networks.NineBus);

        // Anderson and Fouad print three decimals and tenths of a degree.
        Assert.Equal([1.04, 1.025, 1.025, 1.026, 0.996, 1.013, 1.026, 1.016, 1.032], flow.Buses.Select(
            bus => Math.Round(bus.VoltagePu, 3)));
        Assert.Equal([0, 9.3, 4.7, -2.2, -4, -3.7, 3.7, 0.7, 2], flow.Buses.Select(
            bus => Math.Round(double.RadiansToDegrees(bus.AngleRadians), 1)));

        // OpenIPSL's solution of the same system.
        Assert.Equal(71.6410215, flow.Buses[0].GenerationMw, 1e-6);
        Assert.Equal(27.045928, flow.Buses[0].GenerationMvar, 1e-5);
        Assert.Equal(6.653656, flow.Buses[1].GenerationMvar, 1e-5);
        Assert.Equal(-10.8597089, flow.Buses[2].GenerationMvar, 1e-5);
        Assert.Equal(0.99563086, flow.Buses[4].VoltagePu, 1e-7);
        Assert.Equal(4.6410215, flow.LossesMw, 1e-6);
    }

    [Fact]
    public void Random_networks_with_taps_shifts_and_shunts_obey_Kirchhoffs_law()
    {
        var random = new Random(8);
        for (var round = 0; round < 30; round++)
        {
            var network = RandomNetwork(random);
            var flow = Solve(network);
            Assert.True(flow.IsConverged);
            var voltages = flow.Buses.ToDictionary(
                bus => bus.Bus, bus => Complex.FromPolarCoordinates(bus.VoltagePu, bus.AngleRadians));
            var currents = voltages.ToDictionary(bus => bus.Key, _ => Complex.Zero);
            foreach (var branch in network.Branches)
            {
                var ratio = Complex.FromPolarCoordinates(branch.TapRatio, double.DegreesToRadians(branch.ShiftDeg));
                var (inner, far, charging) =
                    (voltages[branch.From] / ratio, voltages[branch.To], new Complex(0, branch.ChargingPu / 2));
                var series = (inner - far) / new Complex(branch.ResistancePu, branch.ReactancePu);
                currents[branch.From] += (series + (charging * inner)) / Complex.Conjugate(ratio);
                currents[branch.To] += (charging * far) - series;
            }

            foreach (var (bus, found) in network.Buses.Zip(flow.Buses))
            {
                var current = (100 * currents[bus.Id]) + (new Complex(bus.ShuntMw, bus.ShuntMvar) * voltages[bus.Id]);
                var injected = new Complex(found.GenerationMw - bus.LoadMw, found.GenerationMvar - bus.LoadMvar);
                Assert.Equal(0, ((voltages[bus.Id] * Complex.Conjugate(current)) - injected).Magnitude, 1e-8);
            }
        }
    }

    [Theory]
    [InlineData(495, true)]
    [InlineData(505, false)]
    public void A_line_carries_a_load_up_to_the_tip_of_its_nose_curve(double loadMw, bool isCarried)
    {
        // At unity power factor the most is V² / 2X.
        var flow = Solve(new(100, 1, [new(1), new(2, loadMw)], [new(1, 2, 0, 0.1)], [new(1, 0, 1)]));

        Assert.Equal(isCarried, flow.IsConverged);
        Assert.Equal(isCarried, flow.MismatchMva < 1e-6);
    }

    [Fact]
    public void A_transformer_that_turns_the_phase_by_150_degrees_converges()
    {
        var flow = Solve(new(100, 1, [new(1), new(2, 10)], [new(1, 2, 0, 0.1, ShiftDeg: 150)], [new(1, 0, 1)]));

        Assert.True(flow.IsConverged);
        Assert.Equal(-150.573, double.RadiansToDegrees(flow.Buses[1].AngleRadians), 1e-3);
    }

    private static PowerFlow Solve(PowerNetwork network) => PowerFlow.Solve(network, _ => 0, Networks.Budget);

    private static PowerNetwork RandomNetwork(Random random)
    {
        var ids = Enumerable.Range(0, random.Next(3, 30)).Select(index => (index * 17) + 3).ToArray();
        var links = Enumerable.Range(1, ids.Length - 1)
            .SelectMany(index => new[] { (index, random.Next(index)), (random.Next(index), index) });
        return new(
            100,
            ids[0],
            [.. ids.Select(id => new Bus(id, Between(0, 20), Between(-3, 8), Between(0, 2), Between(-5, 5)))],
            [.. links.Select(link => new Branch(
                ids[link.Item1], ids[link.Item2], Between(0, 0.03), Between(0.02, 0.1), Between(0, 0.05), Between(0.95, 1.05),
                Between(-5, 5)))],
            [.. ids.Where((_, index) => index % 4 == 0)
                .Select((id, index) => new Generator(id, 30, index % 3 == 2 ? null : 1.02, 4))]);

        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
    }
}
