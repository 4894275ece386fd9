namespace DvppService.Tables;

/// <summary>
/// A column that a reader knows. Letter case, spaces, punctuation and a unit in brackets do not matter in a header.
/// </summary>
/// <param name="Required">The header must have it.</param>
/// <param name="Aliases">Other names for it, which count only where the header lacks its own.</param>
internal sealed record Column(string Name, bool Required = false, params string[] Aliases);
