namespace DvppService.Tests.Hosting.Deployment;

internal static class Docker
{
    /// <summary>Looks for the signs of an engine, and connects to nothing.</summary>
    public static void SkipUnlessRunning() => Assert.SkipUnless(
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DOCKER_HOST"))
            || File.Exists(OperatingSystem.IsWindows() ? @"\\.\pipe\docker_engine" : "/var/run/docker.sock"),
        "Needs a Docker engine, and there is neither DOCKER_HOST nor its socket.");
}
