using Npgsql;
using Testcontainers.PostgreSql;

namespace DvppService.Tests.Plants;

/// <summary>The one PostgreSQL server of a test run. Testcontainers removes its container when the run ends.</summary>
internal static class PostgresServer
{
    private const string Variable = "DVPP_TEST_POSTGRES";

    private static readonly Lazy<Task<string?>> Started = new(StartAsync);

    /// <summary>The calling test skips where there is no server to be had.</summary>
    public static async Task<string> ConnectionStringAsync()
    {
        var connectionString = await Started.Value;
        Assert.SkipWhen(connectionString is null, $"Needs Docker, or a PostgreSQL connection string in {Variable}.");
        return connectionString;
    }

    public static async Task ExecuteAsync(string sql)
    {
        await using var connection = new NpgsqlConnection($"{await ConnectionStringAsync()};Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 120 };
        await command.ExecuteNonQueryAsync();
    }

    private static async Task<string?> StartAsync()
    {
        if (!Hosting.Deployment.Docker.IsPresent)
        {
            return Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given ? given : null;
        }

        var container = new PostgreSqlBuilder("postgres:17-alpine").Build();
        await container.StartAsync();
        return container.GetConnectionString();
    }
}
