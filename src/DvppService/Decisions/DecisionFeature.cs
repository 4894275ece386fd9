using System.CommandLine;
using DvppService.Cli;
using DvppService.OpenApi;
using DvppService.Operations;
using DvppService.Requests;

namespace DvppService.Decisions;

internal static class DecisionFeature
{
    private const string Summary = "Decide the plant's inertia and damping, who provides them, and the reserves";

    public static void AddDecisions(this WebApplicationBuilder builder)
    {
        builder.Services.AddScoped<EngineService>();
        builder.Services.ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
    }

    public static void MapDecisions(this WebApplication app)
    {
        app.MapOperation("/v1/decisions", DecideOperation.Instance)
            .WithName("decide")
            .WithTags("Decisions")
            .WithSummary(Summary)
            .WithDescription(
                "Picks a setting that keeps the frequency within its limits at every timing of the forecast, and splits it " +
                "over the fleet at least cost. As SVG the answer is the allocation against headroom; as CSV, a row for " +
                "each resource.")
            .WithExample("paper", "The paper's case, in per unit", Examples.File("paper.json"))
            .WithExample(
                "greatBritain", "A made-up fleet on a grid the size of Great Britain's, in MW", Examples.File("gb-sized.json"))
            .WithExample(
                "leastCost", "The paper's case at least cost", Examples.File("paper.json", """{"selection": "leastCost"}"""))
            .WithExample(
                "riskBased",
                "The requirement alone, for a breach probability of at most 10 %",
                Examples.File("paper.json", """{"policy": "riskBased", "acceptedRisk": 0.1, "resources": null}"""));
    }

    public static IEnumerable<Command> Commands() =>
        [DecideOperation.Instance.ToCommand("decide", $"{Summary}.")];
}
