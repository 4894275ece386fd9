using System.Text.Json.Nodes;

namespace DvppService.Tests.Analysis;

/// <summary>The least-cost selection against a search that knows only the assessment route.</summary>
public sealed class LeastCostTests(ITestOutputHelper output)
{
    private const double Promised = 1e-3;
    private const int Cells = 12;

    [Fact]
    public async Task On_random_cases_no_lattice_point_is_cheaper_and_two_stage_is_never_cheaper()
    {
        SlowTests.SkipUnlessWanted();
        List<double> ratios = [];
        for (var seed = 0; ratios.Count < 20; seed++)
        {
            var body = RandomStudy(new Random(seed));
            var comparison = await body.AnswerAsync("comparisons");
            if (comparison.Flag("twoStage.secure"))
            {
                Assert.InRange(comparison.Number("leastCost.cost"), 0, comparison.Number("twoStage.cost"));
                ratios.Add(comparison.Number("leastCost.cost") / await CheapestAsync(body));
            }
        }

        output.WriteLine($"Least cost over the lattice's: {ratios.Min():F6} to {ratios.Max():F6}");
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0, 1 + Promised));

        // A search that finds nothing as good would prove nothing.
        Assert.InRange(ratios.Count(ratio => ratio > 1 - Promised), 15, 20);
    }

    private static JsonObject RandomStudy(Random random)
    {
        double Between(double least, double most) => least + (random.NextDouble() * (most - least));
        var body = Bodies.Paper().With("grid.inertia", Between(6, 14)).With("grid.governorTimeS", Between(3, 10))
            .With("forecast.windowS", Between(8, 60)).With("limits.nadirHz", Between(0.48, 0.7));
        body.List("forecast.disturbances").ToList().ForEach(step => step["power"] = step.Number("power") * Between(0.7, 1.1));
        foreach (var resource in body.List("resources"))
        {
            (resource["inertiaCost"], resource["dampingCost"]) = (Between(0.2, 4), Between(0.2, 4));
            (resource["headroomUp"], resource["headroomDown"]) = (Between(0.01, 0.07), Between(0.01, 0.07));
        }

        return body;
    }

    /// <summary>A lattice over all that the fleet can hold, narrowed to a third around its best point six times.</summary>
    private static async Task<double> CheapestAsync(JsonObject body)
    {
        var best = (Cost: double.PositiveInfinity, Inertia: 18.3, Damping: 18.3);
        for (var reach = 17.7; reach > 0.01; reach /= 3)
        {
            var centre = best;
            for (var point = 0; point < (Cells + 1) * (Cells + 1); point++)
            {
                double Along(double middle, int cell) => Math.Max(0.6, middle + (reach * ((2.0 * cell / Cells) - 1)));
                var (inertia, damping) = (Along(centre.Inertia, point / (Cells + 1)), Along(centre.Damping, point % (Cells + 1)));
                var verdict = await body.Set(inertia, damping).AnswerAsync("assessments");
                if (verdict.Flag("secure") && verdict.Number("cost") < best.Cost)
                {
                    best = (verdict.Number("cost"), inertia, damping);
                }
            }
        }

        return best.Cost;
    }
}
