using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;

namespace DvppService.Tests;

/// <summary>The whole service in memory. Tests share one, unless they need settings of their own.</summary>
internal sealed class TestHost(params (string Key, string? Value)[] settings) : WebApplicationFactory<Program>
{
    private static readonly Lazy<TestHost> SharedHost = new(() => new TestHost());
    private static readonly Lazy<HttpClient> SharedClient = new(() => SharedHost.Value.CreateClient());

    /// <summary>A client of the shared host. Do not dispose it or change its default headers.</summary>
    public static HttpClient Client => SharedClient.Value;

    public Action<IServiceCollection>? Replace { get; init; }

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        builder.UseEnvironment("Production");
        builder.UseSetting("Dvpp:Logs:Level", "Error");

        // On a loaded machine, tests that queue behind one another must not run into the time budget.
        builder.UseSetting("Dvpp:Limits:TimeBudgetS", "600");

        // Never the user's own database: the plants' tests name theirs, and any other gets one beside the build.
        builder.UseSetting("ConnectionStrings:Plants", "").UseSetting("Dvpp:DataFolder", Path.Combine(AppContext.BaseDirectory, "data"));
        foreach (var (key, value) in settings)
        {
            builder.UseSetting(key, value);
        }

        builder.ConfigureTestServices(services => Replace?.Invoke(services));
    }
}

/// <summary>What came back from a request.</summary>
internal sealed record Reply(HttpStatusCode Status, string? MediaType, string Text)
{
    public JsonNode Json => field ??= JsonNode.Parse(Text)!;

    /// <summary>The JSON paths that a 400 lists.</summary>
    public IEnumerable<string> FaultyPaths => Expect(400)["errors"]!.AsObject().Select(error => error.Key);

    /// <summary>The JSON, once the status is as expected and an error is problem details.</summary>
    public JsonNode Expect(int status)
    {
        Assert.True((int)Status == status, $"Expected {status}, but got {(int)Status}: {Text}");
        Assert.Equal(status < 400 ? "application/json" : "application/problem+json", MediaType);
        return Json;
    }

    /// <summary>What a 400 says about one path.</summary>
    public string FaultAt(string path)
    {
        Assert.True(FaultyPaths.Contains(path), $"No fault at {path}: {Text}");
        return string.Join(' ', Json["errors"]![path]!.AsArray().Select(message => (string?)message));
    }

    public static async Task<Reply> OfAsync(Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        return new(
            response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync());
    }
}

internal static class Posting
{
    public static Task<Reply> PostJsonAsync(this HttpClient client, string route, JsonNode body, string? accept = null) =>
        client.PostJsonAsync(route, body.ToJsonString(), accept);

    public static async Task<Reply> PostJsonAsync(this HttpClient client, string route, string body, string? accept = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, route);
        request.Content = new StringContent(body, Encoding.UTF8, "application/json");
        if (accept is not null)
        {
            request.Headers.TryAddWithoutValidation("Accept", accept);
        }

        return await Reply.OfAsync(client.SendAsync(request));
    }
}
