using System.Text.Json.Nodes;

namespace DvppService.Tests.Analysis;

/// <summary>Studies that the analysis tests share, and short ways to post and read them.</summary>
internal static class Cases
{
    /// <summary>The model's known values are given to five decimals, from a sampled simulation.</summary>
    public const double Known = 2e-5;

    public static readonly double[] PaperPowers = [0.095, 0.109, -0.204, -0.158, 0.253];

    public static JsonObject NoFleet() => Bodies.Paper().Without("resources");

    public static JsonObject Set(this JsonObject body, double inertia, double damping) =>
        body.With("setting", new JsonObject { ["inertia"] = inertia, ["damping"] = damping });

    public static JsonObject EqualShares(this JsonObject body, double inertia, double damping) =>
        body.With("settings", new JsonArray([.. body.List("resources").Reverse().Select(resource =>
            new JsonObject { ["id"] = resource.Text("id"), ["inertia"] = inertia, ["damping"] = damping })]));

    /// <summary>
    /// The paper's case converted by hand: 200 MVA at 50 Hz, so 1 s is 200 MW·s and 1 p.u. of damping is 4 MW/Hz.
    /// </summary>
    public static JsonObject PhysicalPaper()
    {
        var body = Bodies.Paper().With("units", "physical").Without("baseMva");
        static void Scale(JsonNode part, double factor, params string[] fields) =>
            Array.ForEach(fields, field => part[field] = factor * part.Number(field));

        Scale(body["grid"]!, 200, "inertia");
        Scale(body["grid"]!, 4, "damping", "governorGain");
        body.List("forecast.disturbances").ToList().ForEach(disturbance => Scale(disturbance, 200, "power"));
        foreach (var resource in body.List("resources"))
        {
            Scale(resource, 200, "headroomUp", "headroomDown", "minInertia", "maxInertia");
            Scale(resource, 4, "minDamping", "maxDamping");
            Scale(resource, 1 / 200.0, "inertiaCost");
            Scale(resource, 1 / 4.0, "dampingCost");
        }

        return body;
    }

    public static Task<Reply> PostAsync(this JsonNode body, string route, string? accept = null) =>
        TestHost.Client.PostJsonAsync($"/v1/{route}", body, accept);

    public static async Task<JsonNode> AnswerAsync(this JsonNode body, string route) => (await body.PostAsync(route)).Expect(200);

    public static IReadOnlyList<JsonNode> List(this JsonNode json, string path) =>
        [.. json.At(path)!.AsArray().Select(item => item!)];

    public static double[] Numbers(this JsonNode json, string path) => [.. json.List(path).Select(item => (double)item)];

    public static bool Flag(this JsonNode json, string path) => (bool)json.At(path)!;

    public static IEnumerable<string?> Ids(this JsonNode json, string path) => json.List(path).Select(id => (string?)id);

    /// <summary>The steps of a witness, or of a simulation's answer.</summary>
    public static List<(double TimeS, double Power)> Steps(this JsonNode json) =>
        [.. json["timesS"]!.AsArray().Zip(json["powers"]!.AsArray()).Where(step => step.First is not null)
            .Select(step => ((double)step.First!, (double)step.Second!))];
}
