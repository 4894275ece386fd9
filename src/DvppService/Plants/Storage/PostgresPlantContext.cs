using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace DvppService.Plants.Storage;

internal sealed class PostgresPlantContext : PlantContext
{
    /// <summary>The first half of each advisory lock's key: "DVP" and a digit.</summary>
    private const int UpgradeLock = 0x44565030;
    private const int PlantLock = 0x44565031;

    private readonly DbContextOptions options;

    public PostgresPlantContext(DbContextOptions options)
        : base(options) => this.options = options;

    /// <summary>Npgsql's own defaults wait 15 and 30 s on a dead server, and let one replica take all its connections.</summary>
    public static DbContextOptions OptionsFor(string connectionString)
    {
        var connection = new NpgsqlConnectionStringBuilder
        {
            Timeout = 5,
            CommandTimeout = 10,
            MaxPoolSize = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,
            ApplicationName = "dvpp",
        };
        var given = new DbConnectionStringBuilder { ConnectionString = connectionString };
        foreach (string key in given.Keys)
        {
            connection[key] = given[key];
        }

        ArgumentException.ThrowIfNullOrWhiteSpace(connection.Host, nameof(connectionString));
        return new DbContextOptionsBuilder<PostgresPlantContext>().UseNpgsql(connection.ToString()).Options;
    }

    public override Task<IDbContextTransaction> BeginReadAsync(CancellationToken cancellation) =>
        Database.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);

    public override async Task<IDbContextTransaction> BeginWriteAsync(string plantId, CancellationToken cancellation)
    {
        var transaction = await Database.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);

        // The server frees the lock of a replica that hangs or is cut off in mid-write.
        await Database.ExecuteSqlAsync(
            $"""
            SET LOCAL idle_in_transaction_session_timeout = '30s';
            SELECT pg_advisory_xact_lock({PlantLock}, hashtext({plantId}))
            """,
            cancellation);
        return transaction;
    }

    /// <summary>EF Core locks its history table, but replicas would race to create that.</summary>
    protected override async Task<IAsyncDisposable> LockForUpgradeAsync(CancellationToken cancellation)
    {
        var holder = new PostgresPlantContext(options);
        try
        {
            holder.Database.SetCommandTimeout(LongestUpgrade);
            await holder.Database.BeginTransactionAsync(cancellation);
            await holder.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock({UpgradeLock}, 0)", cancellation);
            return holder;
        }
        catch
        {
            await holder.DisposeAsync();
            throw;
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);

        // Plants list in the same order as on SQLite, whatever the server's locale.
        modelBuilder.Entity<StoredPlant>().Property(plant => plant.Id).UseCollation("C");
        modelBuilder.Entity<StoredMeasurement>().Property(row => row.PlantId).UseCollation("C");
        modelBuilder.Entity<StoredDecision>().Property(row => row.PlantId).UseCollation("C");
    }

    /// <summary>For <c>dotnet ef migrations add</c>, which opens no database.</summary>
    internal sealed class DesignFactory : IDesignTimeDbContextFactory<PostgresPlantContext>
    {
        public PostgresPlantContext CreateDbContext(string[] args) => new(OptionsFor("Host=unused.invalid"));
    }
}
