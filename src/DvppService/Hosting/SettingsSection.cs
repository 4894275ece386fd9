using System.Reflection;

namespace DvppService.Hosting;

/// <summary>Reads a section of the settings strictly: a misspelt key must not leave a door open or a limit unset.</summary>
internal static class SettingsSection
{
    public static T Read<T>(IConfiguration configuration, string path)
        where T : new()
    {
        var section = configuration.GetSection(path);
        if (!string.IsNullOrEmpty(section.Value))
        {
            throw new SettingsException($"{path} takes no value of its own. Its settings are {Names<T>()}.");
        }

        foreach (var child in section.GetChildren())
        {
            if (!Settable<T>().Any(property => property.Name.Equals(child.Key, StringComparison.OrdinalIgnoreCase)))
            {
                throw new SettingsException($"{child.Path} is not a setting. {path} has {Names<T>()}.");
            }
        }

        try
        {
            return section.Get<T>() ?? new T();
        }
        catch (InvalidOperationException exception)
        {
            throw new SettingsException(exception.Message);
        }
    }

    private static IEnumerable<PropertyInfo> Settable<T>() => typeof(T).GetProperties().Where(property => property.CanWrite);

    private static string Names<T>() => string.Join(", ", Settable<T>().Select(property => property.Name));
}
