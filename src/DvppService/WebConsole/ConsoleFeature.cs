namespace DvppService.WebConsole;

/// <summary>
/// The page at <c>/</c>. It is open to anyone, like the API docs: it holds no data, and its calls need their own key.
/// </summary>
internal static class ConsoleFeature
{
    private static readonly string[] Methods = [HttpMethods.Get, HttpMethods.Head];

    public static void MapConsole(this WebApplication app)
    {
        var open = app.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        open.MapMethods("/", Methods, http => PageFile.SendAsync(http, PageFile.Index));
        open.MapMethods("/console/{file}", Methods, http => http.GetRouteValue("file") is string name and not PageFile.Index
            ? PageFile.SendAsync(http, name)
            : Results.LocalRedirect("~/").ExecuteAsync(http));
        app.MapStudyReading();
    }
}
