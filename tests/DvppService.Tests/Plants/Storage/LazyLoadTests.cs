using System.Net;
using DvppService.Tests.Hosting;

namespace DvppService.Tests.Plants;

public sealed class LazyLoadTests
{
    [Fact]
    public async Task Nothing_of_the_database_is_loaded_or_made_until_a_plant_route_is_called()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Reads the assemblies that a process has mapped from /proc.");
        await using var database = await TestDatabase.CreateAsync(DatabaseKind.Sqlite);
        await using var service = await ServiceProcess.StartAsync(database.Arguments);
        Assert.Equal(HttpStatusCode.OK, (await Reply.OfAsync(service.Client.GetAsync("/health/ready"))).Status);
        (await service.Client.PostJsonAsync("/v1/decisions", Bodies.Paper())).Expect(200);
        Assert.Empty(DatabaseLibraries(service.Id));
        Assert.Empty(Directory.EnumerateFileSystemEntries(database.Folder));

        (await Reply.OfAsync(service.Client.GetAsync("/v1/plants"))).Expect(200);
        Assert.Contains("Microsoft.EntityFrameworkCore.dll", DatabaseLibraries(service.Id));
        Assert.True(File.Exists(database.File));
    }

    private static List<string> DatabaseLibraries(int processId)
    {
        string[] marks = ["EntityFrameworkCore", "Npgsql", "Sqlite"];
        var files = File.ReadLines($"/proc/{processId}/maps").Select(line => line[(line.LastIndexOf('/') + 1)..]).Distinct();
        return [.. files.Where(file => marks.Any(mark => file.Contains(mark, StringComparison.OrdinalIgnoreCase)))];
    }
}
