using System.Net;
using System.Text.RegularExpressions;
using DvppService.Hosting;
using DvppService.OpenApi;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace DvppService.Tests.Hosting.Access;

/// <summary>Walks the product's own routing table, so a route added later is held to the same rule.</summary>
public sealed partial class RouteWalkTests
{
    [Fact]
    public async Task Every_route_but_health_the_console_and_the_api_docs_needs_a_key_with_its_one_permission()
    {
        await using var host = new TestHost([.. Permissions.All.SelectMany(KeyLacking)]);
        using var client = host.CreateClient();
        var routes = host.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            .SelectMany(route => (route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"]).Select(method => (
                Name: $"{method} {Parameter().Replace(route.RoutePattern.RawText!, "1")}",
                Policies: route.Metadata.GetOrderedMetadata<IAuthorizeData>().Select(data => data.Policy).ToList())))
            .ToList();
        Assert.Contains(routes, route => route.Name == "POST /v1/decisions");
        Assert.Contains(routes, route => route.Name == "GET /metrics");

        foreach (var (name, policies) in routes.Where(route => !Anonymous().IsMatch(route.Name)))
        {
            Assert.True(policies is [var only] && Permissions.All.Contains(only), $"{name} must name exactly one permission.");
            Assert.True(
                policies[0] != Permissions.Read || name.StartsWith("GET ", StringComparison.Ordinal), $"{name} is not a read.");
            Assert.Equal((name, HttpStatusCode.Unauthorized), (name, await SendAsync(client, name, key: null)));
            Assert.Equal((name, HttpStatusCode.Forbidden), (name, await SendAsync(client, name, KeyText(policies[0]!))));
        }

        foreach (var open in new[] { "/health/live", "/health/ready", "/swagger/index.html", ApiDocsFeature.DocumentPath })
        {
            Assert.Equal((open, HttpStatusCode.OK), (open, await SendAsync(client, $"GET {open}", key: null)));
        }
    }

    [GeneratedRegex(@"^(GET|HEAD) /(health/(live|ready)|console/[\w.-]+|favicon\.\w+|)$")]
    private static partial Regex Anonymous();

    [GeneratedRegex(@"\{[^/]*\}")]
    private static partial Regex Parameter();

    private static string KeyText(string lacking) => $"made-up-key-without-{lacking}";

    private static (string, string?)[] KeyLacking(string permission) =>
    [
        ($"Dvpp:Access:ApiKeys:no-{permission}:Key", KeyText(permission)),
        ($"Dvpp:Access:ApiKeys:no-{permission}:Permissions", string.Join(',', Permissions.All.Except([permission]))),
    ];

    private static async Task<HttpStatusCode> SendAsync(HttpClient client, string route, string? key)
    {
        using var request = new HttpRequestMessage(new HttpMethod(route.Split(' ')[0]), route.Split(' ')[1]);
        if (key is not null)
        {
            request.Headers.Add(Permissions.ApiKeyHeader, key);
        }

        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return response.StatusCode;
    }
}
