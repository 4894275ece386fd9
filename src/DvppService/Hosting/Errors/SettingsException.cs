namespace DvppService.Hosting;

/// <summary>The service cannot start as it is configured. The message tells the operator what to change.</summary>
internal sealed class SettingsException(string message) : Exception(message);
