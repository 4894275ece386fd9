using System.Text.Json.Nodes;
using DvppService.OpenApi;
using NJsonSchema;

namespace DvppService.Tests.Hosting.Robustness;

/// <summary>
/// A stateless route as the OpenAPI description gives it, so that a new route is tested with no word about it here.
/// </summary>
internal sealed record ComputingRoute(
    string Path, string Query, IReadOnlyList<JsonNode> Examples, JsonSchema Answer, JsonSchema Problem)
{
    public static async Task<IReadOnlyList<ComputingRoute>> AllAsync(HttpClient client)
    {
        // The same schemas in the words of JSON Schema.
        var description = JsonNode.Parse(JsonNode.Parse(await client.GetStringAsync(ApiDocsFeature.DocumentPath))!.ToJsonString()
            .Replace("#/components/schemas/", "#/definitions/", StringComparison.Ordinal)
            .Replace("\"nullable\":", "\"x-nullable\":", StringComparison.Ordinal))!;
        var schemas = await JsonSchema.FromJsonAsync(
            new JsonObject { ["definitions"] = description.At("components.schemas")!.DeepClone() }.ToJsonString());
        return
        [
            .. from path in description["paths"]!.AsObject()
               let post = path.Value!["post"]
               where post is not null && !path.Key.Contains('{', StringComparison.Ordinal)
               select new ComputingRoute(
                   path.Key,
                   QueryOf(post),
                   [.. ExamplesOf(post) ?? throw new InvalidOperationException($"{path.Key} has no JSON example.")],
                   SchemaOf(post, "200", "application/json"),
                   SchemaOf(post, "400", "application/problem+json")),
        ];

        JsonSchema SchemaOf(JsonNode post, string status, string type) =>
            schemas.Definitions[post["responses"]![status]!["content"]![type]!["schema"]!["$ref"]!.ToString().Split('/')[^1]];
    }

    private static IEnumerable<JsonNode>? ExamplesOf(JsonNode post) =>
        post.At("requestBody.content.application/json.examples")?.AsObject().Select(example => example.Value!["value"]!);

    /// <summary>The query that Swagger UI fills in.</summary>
    private static string QueryOf(JsonNode post) => string.Join(
        '&',
        from parameter in post["parameters"] as JsonArray ?? []
        let value = parameter["example"] ?? parameter.At("schema.example")
        where value is not null
        select $"{parameter["name"]}={Uri.EscapeDataString(value.ToString())}");
}
