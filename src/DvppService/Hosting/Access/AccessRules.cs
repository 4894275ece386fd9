namespace DvppService.Hosting;

/// <summary>Who may call, from the settings under Dvpp:Access.</summary>
internal sealed class AccessRules
{
    public const string Section = "Dvpp:Access";

    public AccessRules(IConfiguration configuration)
    {
        IsOpen = SettingsSection.Read<Entry>(configuration, Section).Open;
        Keys = ApiKey.ReadAll(configuration, $"{Section}:{nameof(Entry.ApiKeys)}");
        Tokens = TokenSettings.Read(configuration);
        if (IsOpen && NeedsCredentials)
        {
            throw new SettingsException(
                $"{Section}:Open is set together with API keys or a token issuer. Remove one or the other.");
        }
    }

    public IReadOnlyList<ApiKey> Keys { get; }

    public TokenSettings? Tokens { get; }

    /// <summary>Anyone who can reach the service may do anything.</summary>
    public bool IsOpen { get; }

    public bool NeedsCredentials => Keys.Count > 0 || Tokens is not null;

    public bool IsLoopbackOnly => !NeedsCredentials && !IsOpen;

    private sealed class Entry
    {
        public bool Open { get; set; }

        public IConfigurationSection? ApiKeys { get; set; }

        public IConfigurationSection? Jwt { get; set; }
    }
}
