using Apelt.Cli.Report.Layout;
using OxyPlot;

namespace Apelt.Cli.Report.Svg;

/// <summary>Panels one above the other, with headings, axis labels and one legend.</summary>
/// <remarks>All text is set here, since OxyPlot would read <c>_{</c> in a user's name as a subscript.</remarks>
internal sealed class Figure
{
    private const double FontSize = 13, Line = 18, Margin = 12, RightMargin = 32, MaxLabel = 190;

    private readonly Canvas _canvas = new();
    private readonly List<(Panel Panel, string? Heading, string Note)> _panels = [];
    private readonly List<(Symbol Symbol, OxyColor Colour, string Name)> _legend = [];

    public void Add(Panel panel, string? heading = null, string note = "") => _panels.Add((panel, heading, note));

    /// <summary>Adds a key to the legend, unless it has one of that name.</summary>
    public void Explain(Symbol symbol, OxyColor colour, string name)
    {
        if (!_legend.Exists(key => key.Name == name))
            _legend.Add((symbol, colour, name));
    }

    public void Save(Stream output)
    {
        double titles = Margin + Line * _panels.Max(entry => entry.Panel.Y.Title.Length);
        double left = titles + 14 + Math.Ceiling(_panels.SelectMany(entry => entry.Panel.Y.Ticks)
            .Select(tick => Width(Shortened(tick.Label, MaxLabel))).DefaultIfEmpty().Max());
        double y = Margin;
        foreach (var (panel, heading, note) in _panels)
        {
            if (heading is not null)
            {
                Write(new(left, y), Shortened(heading, (Panel.Width - Width(note)) * 0.8), HorizontalAlignment.Left,
                    bold: true);
                Write(new(left + Panel.Width, y + 2), note, HorizontalAlignment.Right, Ink.Faint);
                y += Line + 5;
            }

            var frame = new OxyRect(left, y, Panel.Width, panel.Height);
            panel.Render(_canvas, frame);
            LabelSide(panel.Y, frame, titles);
            y = (panel.SharesAxis ? frame.Bottom : LabelBottom(panel.X, frame)) + 14;
        }

        y = DrawLegend(left, y - 4);
        _canvas.Save(output, Text.Printable(_panels[0].Heading ?? ""), left + Panel.Width + RightMargin, y + Margin);
    }

    private void LabelSide(Scale scale, OxyRect frame, double titlesEnd)
    {
        foreach (var (at, label) in scale.Ticks)
        {
            double y = frame.Bottom - frame.Height * (at - scale.Range.Low) / scale.Range.Length;
            Write(new(frame.Left - 8, y - FontSize / 2), Shortened(label, MaxLabel), HorizontalAlignment.Right);
        }

        foreach (var (i, line) in scale.Title.Index())
        {
            var place = new ScreenPoint(titlesEnd - Line * (scale.Title.Length - i), frame.Center.Y);
            Write(place, Shortened(line, frame.Height + 10), HorizontalAlignment.Center, rotate: -90);
        }
    }

    private double LabelBottom(Scale scale, OxyRect frame)
    {
        double y = frame.Bottom + 7;
        foreach (var row in new[] { scale.Ticks, scale.Names }.Where(row => row.Count > 0))
        {
            double taken = double.NegativeInfinity;
            foreach (var tick in row)
            {
                string label = Shortened(tick.Label, MaxLabel);
                double half = Width(label) / 2;
                double x = frame.Left + frame.Width * (tick.At - scale.Range.Low) / scale.Range.Length;
                // A label that would run into its neighbour or off the page is left out.
                if (x - half < Math.Max(taken + 2, 0) || x + half > frame.Right + RightMargin)
                    continue;
                Write(new(x, y), label, HorizontalAlignment.Center);
                taken = x + half + (label.Length > 2 ? 10 : 0);
            }

            y += Line;
        }

        Write(new(frame.Center.X, y + 2), Shortened(scale.Title[0], frame.Width), HorizontalAlignment.Center);
        return y + Line;
    }

    private double DrawLegend(double left, double y)
    {
        const double Key = 24, Gap = 20;
        double x = left;
        foreach (var (symbol, colour, name) in _legend.OrderByDescending(key => key.Symbol))
        {
            if (x + Key + Width(name) > left + Panel.Width)
                (x, y) = (left, y + Line + 2);
            DrawKey(new(x, y, 18, FontSize), symbol, colour);
            Write(new(x + Key, y), name, HorizontalAlignment.Left);
            x += Key + Width(name) + Gap;
        }

        return y + Line;
    }

    private void DrawKey(OxyRect box, Symbol symbol, OxyColor colour)
    {
        const EdgeRenderingMode Edges = EdgeRenderingMode.Automatic;
        ScreenPoint[] line = [new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)];
        if (symbol == Symbol.Band)
            DrawKey(box, Symbol.Box, colour.Tint());
        if (symbol == Symbol.Box)
            _canvas.DrawRectangle(box, colour, OxyColors.Undefined, 0, Edges);
        else if (symbol is Symbol.Line or Symbol.Band)
            _canvas.DrawLine(line, colour, 2, Edges, null, LineJoin.Round);
        else if (symbol == Symbol.Dashes)
            _canvas.DrawLine(line, colour, 1, Edges, Ink.Dashes, LineJoin.Round);
        else
            _canvas.DrawMarker(box.Center, symbol.Marker(), null, 4, OxyColors.Undefined, colour, Ink.Outline, Edges);
    }

    private void Write(
        ScreenPoint top, string text, HorizontalAlignment side, OxyColor? colour = null, bool bold = false,
        double rotate = 0) =>
        _canvas.DrawText(
            top, text, colour ?? Ink.Text, "", bold ? FontSize + 2 : FontSize,
            bold ? FontWeights.Bold : FontWeights.Normal, rotate, side, VerticalAlignment.Top, null);

    private double Width(string text) => _canvas.MeasureText(text, "", FontSize, FontWeights.Normal).Width;

    /// <summary>Shortens text in the middle, since names often differ only at their ends.</summary>
    private string Shortened(string text, double width)
    {
        string fitted = Text.Printable(text);
        for (int keep = Math.Min(text.Length / 2, (int)width / 4); keep > 0 && Width(fitted) > width; keep--)
            fitted = Text.Printable($"{text[..keep]}…{text[^keep..]}");
        return fitted;
    }
}
