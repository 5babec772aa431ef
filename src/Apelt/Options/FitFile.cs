using System.Collections.ObjectModel;
using System.Text.Json;
using Apelt.Options;

namespace Apelt;

/// <summary>The fits of one or more series by name, as readable JSON that every later release opens.</summary>
public sealed class FitFile
{
    private const string Format = "apelt-fit";
    private const int Version = 2;

    /// <summary>Gathers fits.</summary>
    /// <param name="fits">Each series' name and fit.</param>
    /// <param name="arguments">Any words that the caller needs to read such series again.</param>
    /// <exception cref="ArgumentException">A name occurs twice.</exception>
    public FitFile(IEnumerable<KeyValuePair<string, Fit>> fits, IEnumerable<string>? arguments = null) =>
        (Fits, Arguments) =
            (new ReadOnlyDictionary<string, Fit>(new OrderedDictionary<string, Fit>(fits)), [.. arguments ?? []]);

    /// <summary>Each series' fit by its name, in order.</summary>
    public IReadOnlyDictionary<string, Fit> Fits { get; }

    /// <summary>The words that were stored with them.</summary>
    public IReadOnlyList<string> Arguments { get; }

    /// <summary>
    /// The normals with which the series were compared, if any. Other samples can be compared with them too.
    /// </summary>
    public PanelOfNormals? Panel { get; init; }

    /// <summary>Reads what <see cref="Write"/> wrote, in this release or an earlier one.</summary>
    /// <param name="stream">The JSON. It is left open.</param>
    /// <exception cref="InvalidDataException">It is no fit, is damaged, or comes from a newer release.</exception>
    public static FitFile Read(Stream stream)
    {
        try
        {
            // A shell or an editor may have saved it with another encoding's byte order mark.
            using var text = new StreamReader(stream, leaveOpen: true);
            using var document = JsonDocument.Parse(text.ReadToEnd());
            var root = StoredJson.Root(document, Format, Version, "it is not a fit; apelt fit writes one");
            OrderedDictionary<string, Fit> fits = [];
            foreach (var series in root["series"].Items)
                series["name"].Require(fits.TryAdd(series["name"].Text, FitJson.Read(series)), "occurs twice");
            root["series"].Require(fits.Count > 0, "is empty");
            return new(fits, root["arguments"].Items.Select(word => word.Text))
            {
                Panel = root.Optional("panel") is { } panel ? PanelOfNormals.Read(panel) : null,
            };
        }
        catch (JsonException e)
        {
            throw new InvalidDataException(
                $"it is damaged or not a fit: its JSON breaks off at line {e.LineNumber + 1 ?? 1}", e);
        }
    }

    /// <summary>Writes the fits. The same fits give the same bytes.</summary>
    /// <param name="stream">Takes the JSON. It is left open.</param>
    public void Write(Stream stream)
    {
        using var json = JsonFields.Writer(stream);
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.Strings("arguments", Arguments);
        json.Objects("series", Fits, named =>
        {
            json.WriteString("name", named.Key);
            FitJson.Write(json, named.Value);
        });
        if (Panel is not null)
        {
            json.WriteStartObject("panel");
            Panel.Write(json);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }
}
