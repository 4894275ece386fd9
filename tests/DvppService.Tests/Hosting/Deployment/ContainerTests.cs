using DotNet.Testcontainers.Builders;

namespace DvppService.Tests.Hosting.Deployment;

public sealed class ContainerTests
{
    private const int Port = 8080;

    [Fact]
    public async Task The_image_builds_starts_read_only_reports_healthy_and_decides_the_papers_case()
    {
        Assert.SkipUnless(Docker.IsPresent, "Needs a Docker engine, and there is neither DOCKER_HOST nor its socket.");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(9));
        await using var image = new ImageFromDockerfileBuilder().WithDockerfileDirectory(Repository.Root).Build();
        await image.CreateAsync(patience.Token);
        await using var container = new ContainerBuilder(image)
            .WithEnvironment("Dvpp__Access__ApiKeys__test__Key", ProbeHost.Key)
            .WithEnvironment("Dvpp__Access__ApiKeys__test__Permissions", "compute")
            .WithPortBinding(Port, assignRandomHostPort: true)
            .WithTmpfsMount("/tmp")
            .WithCreateParameterModifier(parameters => (parameters.HostConfig ??= new()).ReadonlyRootfs = true)
            .WithWaitStrategy(Wait.ForUnixContainer().UntilContainerIsHealthy())
            .Build();
        await container.StartAsync(patience.Token);

        using var client =
            new HttpClient { BaseAddress = new UriBuilder("http", container.Hostname, container.GetMappedPublicPort(Port)).Uri };
        client.DefaultRequestHeaders.Add("X-Api-Key", ProbeHost.Key);
        using var answer = await client.PostAsync("/v1/decisions", PaperCase.Json(PaperCase.Request), patience.Token);

        PaperCase.AssertDecision(await answer.Content.ReadAsStringAsync(patience.Token));
        Assert.Equal("1654", (await container.ExecAsync(["id", "-u"], patience.Token)).Stdout.Trim());
    }
}
