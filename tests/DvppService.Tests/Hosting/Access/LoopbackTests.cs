using System.Net;

namespace DvppService.Tests.Hosting.Access;

public sealed class LoopbackTests
{
    [Theory]
    [InlineData("--urls=http://0.0.0.0:0")]
    [InlineData("--urls=http://[::]:0")]
    [InlineData("--urls=http://*:0")]
    [InlineData("--urls=http://127.0.0.1:0;http://+:0")]
    [InlineData("--urls=", "--http_ports=0")]
    [InlineData("--Kestrel:Endpoints:Http:Url=http://0.0.0.0:0")]
    public async Task With_no_credentials_it_refuses_to_listen_beyond_loopback(params string[] settings)
    {
        var message = await ProbeHost.RefusalToStartAsync(settings);

        Assert.Contains("Refusing to listen", message);
        Assert.Contains("Dvpp:Access:Open=true", message);
    }

    [Fact]
    public async Task With_no_credentials_only_loopback_host_names_are_served()
    {
        await using var host = await ProbeHost.StartAsync([]);

        foreach (var name in new[] { "localhost:5000", "LOCALHOST", "127.0.0.1", "[::1]:80" })
        {
            Assert.Equal("local", await (await host.GetAsync("/manage", ("Host", name))).Content.ReadAsStringAsync());
        }

        foreach (var name in new[] { "plant.example", "localhost.plant.example", "127.0.0.1.plant.example" })
        {
            await ProbeHost.ProblemAsync(await host.GetAsync("/read", ("Host", name)), HttpStatusCode.BadRequest, "foreignHost");
        }
    }

    [Fact]
    public async Task With_no_credentials_a_page_of_another_site_is_refused()
    {
        await using var host = await ProbeHost.StartAsync([]);

        Assert.Equal(HttpStatusCode.OK,
            (await host.GetAsync("/read", ("Origin", $"http://{host.Client.BaseAddress!.Authority}"))).StatusCode);
        foreach (var origin in new[] { "https://plant.example", "null" })
        {
            await ProbeHost.ProblemAsync(
                await host.GetAsync("/read", ("Origin", origin)), HttpStatusCode.Forbidden, "foreignOrigin");
        }
    }

    [Fact]
    public async Task Told_to_run_open_it_serves_any_host_name()
    {
        await using var host = await ProbeHost.StartAsync(["--Dvpp:Access:Open=true"]);

        Assert.Equal("anonymous", await (await host.GetAsync("/manage", ("Host", "plant.example"))).Content.ReadAsStringAsync());
    }
}
