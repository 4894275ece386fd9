using DvppService.Tests.Hosting;

namespace DvppService.Tests.Plants;

/// <summary>Checks that take minutes and run the real program in processes of its own.</summary>
internal static class SlowChecks
{
    private const string Variable = "DVPP_TEST_PLANT_LOAD";

    public static void SkipUnlessWanted() =>
        Assert.SkipUnless(Environment.GetEnvironmentVariable(Variable) == "1", $"Takes minutes. Set {Variable}=1 to run it.");

    public static Task<ServiceProcess> StartAsync(TestDatabase database) => ServiceProcess.StartAsync(database.Arguments);
}
