using System.Globalization;
using System.Text.Json.Nodes;

namespace DvppService.Tests;

/// <summary>
/// Request bodies to start from, and short ways to change and read JSON by a path such as <c>resources[2].id</c>.
/// </summary>
internal static class Bodies
{
    public static JsonObject Paper() => Example("paper.json");

    public static JsonObject Example(string name) =>
        JsonNode.Parse(File.ReadAllText(Repository.PathOf($"examples/{name}")))!.AsObject();

    public static JsonObject With(this JsonObject body, string path, JsonNode? value)
    {
        var steps = Steps(path);
        var parent = Follow(body, steps[..^1])!;
        if (parent is JsonArray list)
        {
            list[Index(steps[^1])] = value;
        }
        else
        {
            parent[steps[^1]] = value;
        }

        return body;
    }

    public static JsonObject WithJson(this JsonObject body, string path, string json) => body.With(path, JsonNode.Parse(json));

    public static JsonObject Without(this JsonObject body, string path)
    {
        var steps = Steps(path);
        Assert.True(Follow(body, steps[..^1])!.AsObject().Remove(steps[^1]), $"There is no {path} to remove.");
        return body;
    }

    public static JsonNode? At(this JsonNode json, string path) => Follow(json, Steps(path));

    public static double Number(this JsonNode json, string path) =>
        double.Parse(
            json.At(path)?.ToJsonString() ?? throw new KeyNotFoundException($"No {path} in {json}"),
            CultureInfo.InvariantCulture);

    public static string? Text(this JsonNode json, string path) => (string?)json.At(path);

    public static IEnumerable<string?> WarningCodes(this JsonNode json) =>
        json["warnings"]?.AsArray().Select(warning => warning!.Text("code")) ?? [];

    private static string[] Steps(string path) => path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);

    private static int Index(string step) => int.Parse(step, CultureInfo.InvariantCulture);

    private static JsonNode? Follow(JsonNode json, string[] steps) =>
        steps.Aggregate((JsonNode?)json, (node, step) => node is JsonArray list ? list[Index(step)] : node?[step]);
}
