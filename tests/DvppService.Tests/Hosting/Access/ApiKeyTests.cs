using System.Net;
using DvppService.Hosting;
using Microsoft.AspNetCore.Builder;

namespace DvppService.Tests.Hosting.Access;

public sealed class ApiKeyTests
{
    private static readonly (string, string) WithKey = ("X-Api-Key", ProbeHost.Key);

    [Fact]
    public async Task A_key_opens_only_the_routes_of_its_permissions()
    {
        await using var host = await ProbeHost.StartAsync(ProbeHost.KeyNamed("desk", "Read, manage"));

        Assert.Equal("key:desk", await (await host.GetAsync("/read", WithKey)).Content.ReadAsStringAsync());
        Assert.Equal(
            HttpStatusCode.OK, (await host.GetAsync("/manage", ("Authorization", $"Bearer {ProbeHost.Key}"))).StatusCode);
        var problem =
            await ProbeHost.ProblemAsync(await host.GetAsync("/compute", WithKey), HttpStatusCode.Forbidden, "forbidden");
        Assert.Contains("compute permission", (string?)problem["detail"]);
    }

    [Fact]
    public async Task Anything_but_the_whole_key_is_a_401()
    {
        await using var host = await ProbeHost.StartAsync(ProbeHost.KeyNamed("desk", "read"));

        foreach (var wrong in new[] { "", ProbeHost.Key[..^1], ProbeHost.Key + "0", ProbeHost.Key.ToUpperInvariant() })
        {
            var answer = await host.GetAsync("/read", ("X-Api-Key", wrong));
            await ProbeHost.ProblemAsync(answer, HttpStatusCode.Unauthorized, "unauthorized");
            Assert.NotEmpty(answer.Headers.WwwAuthenticate);
        }
    }

    [Fact]
    public async Task A_route_that_names_no_permission_needs_them_all()
    {
        const string FullKey = "another-made-up-key-42";
        await using var host = await ProbeHost.StartAsync(
            [.. ProbeHost.KeyNamed("desk", "read,compute"), .. ProbeHost.KeyNamed("owner", "read,compute,manage", FullKey)],
            app => app.MapGet("/swagger/forgotten", () => "open"));

        Assert.Equal(HttpStatusCode.Unauthorized, (await host.GetAsync("/swagger/forgotten")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await host.GetAsync("/swagger/forgotten", WithKey)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await host.GetAsync("/swagger/forgotten", ("X-Api-Key", FullKey))).StatusCode);
    }

    [Fact]
    public async Task Permissions_may_be_a_list_and_a_key_may_end_in_a_newline()
    {
        await using var host = await ProbeHost.StartAsync(
            [$"--Dvpp:Access:ApiKeys:desk:Key={ProbeHost.Key}\n", "--Dvpp:Access:ApiKeys:desk:Permissions:0=compute"]);

        Assert.Equal(HttpStatusCode.OK, (await host.GetAsync("/compute", WithKey)).StatusCode);
    }

    [Fact]
    public async Task The_log_names_the_caller_and_never_a_key()
    {
        await using var host = await ProbeHost.StartAsync([.. ProbeHost.KeyNamed("desk", "read"), "--Dvpp:Logs:Level=Verbose"]);

        await host.GetAsync($"/compute?key={ProbeHost.Key}", (Permissions.ApiKeyHeader, ProbeHost.Key + "-mistyped"));
        await host.GetAsync("/read", WithKey);

        Assert.DoesNotContain(
            await host.Logs.ThroughAsync("key:desk"), line => line.Contains(ProbeHost.Key, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("at least 16", "--Dvpp:Access:ApiKeys:a:Key=secret", "--Dvpp:Access:ApiKeys:a:Permissions=read")]
    [InlineData("one or more of read", "--Dvpp:Access:ApiKeys:a:Key=secret-secret-secret")]
    [InlineData(
        "one or more of read", "--Dvpp:Access:ApiKeys:a:Key=secret-secret-secret", "--Dvpp:Access:ApiKeys:a:Permissions=all")]
    [InlineData("takes no value", "--Dvpp:Access:ApiKeys:a=secret-secret-secret")]
    [InlineData("takes named keys", "--Dvpp:Access:ApiKeys=secret-secret-secret")]
    [InlineData("Dvpp:Access:ApiKey is not a setting", "--Dvpp:Access:ApiKey=secret-secret-secret")]
    [InlineData("one or the other", "--Dvpp:Access:Open=true", "--Dvpp:Access:ApiKeys:a:Key=secret-secret-secret",
        "--Dvpp:Access:ApiKeys:a:Permissions=read")]
    [InlineData("Dvpp:Limits:TimeBudget is not a setting", "--Dvpp:Limits:TimeBudget=5")]
    [InlineData("Dvpp:Limits:LargeWorkers is 0", "--Dvpp:Limits:LargeWorkers=0")]
    [InlineData("Dvpp:Limits:TimeBudgetS is NaN", "--Dvpp:Limits:TimeBudgetS=NaN")]
    [InlineData("Dvpp:Limits:BodyBytes", "--Dvpp:Limits:BodyBytes=16MB")]
    public async Task A_faulty_setting_stops_the_start_with_its_cause_and_no_secret(string cause, params string[] settings)
    {
        var message = await ProbeHost.RefusalToStartAsync(settings);

        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }
}
