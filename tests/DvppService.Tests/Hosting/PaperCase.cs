using System.Net.Http.Headers;
using System.Text.Json.Nodes;

namespace DvppService.Tests.Hosting;

/// <summary>The paper's request, and its answer as a sampled state-space model and another solver give it.</summary>
internal static class PaperCase
{
    public static byte[] Request { get; } = File.ReadAllBytes(Repository.PathOf("examples/paper.json"));

    public static HttpContent Json(byte[] body) =>
        new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };

    public static void AssertDecision(string answer)
    {
        var decision = JsonNode.Parse(answer)!;
        Assert.Equal(19.8552, (double)decision["requirement"]!["inertia"]!, tolerance: 0.005);
        Assert.Equal(10.6667, (double)decision["requirement"]!["damping"]!, tolerance: 0.001);
        Assert.Equal(64.098, (double)decision["cost"]!, tolerance: 0.01);
    }
}
