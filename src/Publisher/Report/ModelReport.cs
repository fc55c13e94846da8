using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using LsvStream.Domain.Models;
using LsvStream.Publisher.Page;

namespace LsvStream.Publisher.Report;

/// <summary>Writes the live page's pictures of one model as a single HTML file that loads nothing else.</summary>
internal static partial class ModelReport
{
    public static string Write(ModelDocument model)
    {
        var charts = EmbeddedFiles.ReadText("page/plotly.js");
        var script = Bundle("report.js", []);
        var gaps = TouchGaps.Of(model, CancellationToken.None);
        var fields = new Dictionary<string, string>
        {
            ["title"] = model.Pair == default ? "Calibration report" : $"{model.Pair} calibration report",
            ["scriptHashes"] = $"{Hash(charts)} {Hash(script)}",
            ["style"] = EmbeddedFiles.ReadText("page/model.css"),
            ["picture"] = JsonSerializer.Serialize(ModelPicture.Of(model), PageJson.Options),
            ["touchGaps"] = JsonSerializer.Serialize(gaps, PageJson.Options),
            ["charts"] = charts,
            ["script"] = script,
        };

        // One pass, so that nothing in a value is read as a placeholder.
        var template = EmbeddedFiles.ReadText("page/report.html");
        return Placeholder().Replace(template, match => fields[match.Groups[1].Value]);
    }

    /// <summary>
    /// A module with its imports written in ahead of it, once each. Their top-level names must differ.
    /// </summary>
    private static string Bundle(string name, HashSet<string> seen) =>
        seen.Add(name)
            ? Import().Replace(EmbeddedFiles.ReadText($"page/{name}"), match => Bundle(match.Groups[1].Value, seen))
            : "";

    // A browser hashes a script after turning its line ends into line feeds.
    private static string Hash(string script) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.Replace("\r\n", "\n"))))}'";

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("""^import \{[^}]*\} from "\./([\w.-]+)";""", RegexOptions.Multiline)]
    private static partial Regex Import();
}
