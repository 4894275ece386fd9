namespace DvppService.Tests.Hosting.Deployment;

internal static class Docker
{
    /// <summary>Looks for the signs of an engine, and connects to nothing.</summary>
    public static bool IsPresent =>
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DOCKER_HOST"))
        || File.Exists(OperatingSystem.IsWindows() ? @"\\.\pipe\docker_engine" : "/var/run/docker.sock");
}
