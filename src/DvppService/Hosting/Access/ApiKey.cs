using System.Security.Cryptography;
using System.Text;

namespace DvppService.Hosting;

/// <summary>One configured key. Only its hash is kept, and no message ever quotes it.</summary>
internal sealed class ApiKey
{
    private const int ShortestKey = 16;

    private readonly byte[] hash;

    private ApiKey(string name, byte[] hash, IReadOnlyList<string> granted) => (Name, this.hash, Granted) = (name, hash, granted);

    public string Name { get; }

    public IReadOnlyList<string> Granted { get; }

    public static IReadOnlyList<ApiKey> ReadAll(IConfiguration configuration, string path)
    {
        var section = configuration.GetSection(path);
        if (!string.IsNullOrEmpty(section.Value))
        {
            throw new SettingsException($"{path} takes named keys: set {path}:<name>:Key and {path}:<name>:Permissions.");
        }

        var keys = section.GetChildren().Select(child => Read(configuration, child)).ToList();
        if (keys.GroupBy(key => Convert.ToHexString(key.hash)).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new SettingsException($"{path}: {string.Join(" and ", twins.Select(key => key.Name))} have the same key.");
        }

        return keys;
    }

    /// <summary>Compares hashes of one length with every key, so the time taken tells nothing of any key.</summary>
    public static ApiKey? Find(IReadOnlyList<ApiKey> keys, string offered)
    {
        var offeredHash = Hash(offered);
        ApiKey? found = null;
        foreach (var key in keys)
        {
            found = CryptographicOperations.FixedTimeEquals(key.hash, offeredHash) ? key : found;
        }

        return found;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static ApiKey Read(IConfiguration configuration, IConfigurationSection section)
    {
        // A secret made from a file often ends in a newline, which no header can carry.
        var key = SettingsSection.Read<Entry>(configuration, section.Path).Key?.Trim() ?? "";
        if (key.Length < ShortestKey || !key.All(letter => letter is >= ' ' and <= '~'))
        {
            throw new SettingsException(
                $"{section.Path}:Key needs at least {ShortestKey} printable ASCII characters. `dvpp new-key` makes one.");
        }

        var list = section.GetSection(nameof(Entry.Permissions));
        var granted = list.GetChildren().Select(item => item.Value).Append(list.Value)
            .SelectMany(text => (text ?? "").ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
            .Distinct()
            .ToList();
        return granted.Count > 0 && granted.All(Permissions.All.Contains)
            ? new ApiKey(section.Key, Hash(key), granted)
            : throw new SettingsException($"{list.Path} must list one or more of {string.Join(", ", Permissions.All)}.");
    }

    private sealed class Entry
    {
        public string? Key { get; set; }

        /// <summary>A list, or one text with commas.</summary>
        public IConfigurationSection? Permissions { get; set; }
    }
}
