namespace DvppService.Plants.Storage;

/// <summary>The database cannot be used now. The message is for the caller; the cause, which may name hosts, is for the log.</summary>
internal sealed class StorageException(string code, string message, Exception? cause = null) : Exception(message, cause)
{
    public string Code { get; } = code;

    public static StorageException Unavailable(Exception cause) => new(
        "storageUnavailable",
        "The plants' database does not answer; the service's log has the cause. Routes outside /v1/plants are not affected.",
        cause);

    public static StorageException Newer(string evidence) => new(
        "storageTooNew",
        $"The plants' database was written by a newer release ({evidence}) and is left as it is. " +
        "Run that release, or restore a backup from before the upgrade.");
}
