using System.Text;

namespace Apelt.Tables.Sources;

/// <summary>The one place where bytes become text, for files and for streams.</summary>
internal static class TextEncoding
{
    /// <summary>The encoding of a name, or null.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            // Python and R name the code pages as in cp1250.
            return name is ['c' or 'C', 'p' or 'P', .. var rest] && ushort.TryParse(rest, out ushort page) && page > 0
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>By a byte-order mark, else as the user said, else UTF-16 or UTF-8 with Windows-1252.</summary>
    public static Encoding Of(ReadOnlySpan<byte> head, Encoding? given, Remarks remarks) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        not [0xEF, 0xBB, 0xBF, ..] when given is not null => With(given, new(
            4,
            bytes => string.Concat(bytes.Select(one => $"\\x{one:X2}")),
            () => remarks.Warnings.Add($"Bytes that are not {given.WebName} were read as \\xNN; see --encoding."))),
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => With(Encoding.UTF8, new(
            1,
            bytes => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes),
            () => remarks.Notes.Add("The text is not all UTF-8; the other bytes were read as Windows-1252."))),
    };

    public static bool IsUtf8(ReadOnlySpan<byte> text, Encoding encoding) =>
        encoding is UTF8Encoding && System.Text.Unicode.Utf8.IsValid(text);

    public static byte[] ToUtf8(ReadOnlySpan<byte> text, Encoding encoding) =>
        Encoding.UTF8.GetBytes(encoding.GetString(text));

    private static Encoding With(Encoding encoding, OtherBytes fallback)
    {
        var copy = (Encoding)encoding.Clone();
        copy.DecoderFallback = fallback;
        return copy;
    }

    /// <summary>Reads the bytes that an encoding lacks, wherever they first appear, and says so once.</summary>
    private sealed class OtherBytes(int charactersEach, Func<byte[], string> decode, Action report) : DecoderFallback
    {
        private bool _hasReported;

        public override int MaxCharCount => charactersEach;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(this);

        private string Decode(byte[] bytes)
        {
            if (!_hasReported)
                report();
            _hasReported = true;
            return decode(bytes);
        }

        private sealed class Characters(OtherBytes fallback) : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (fallback.Decode(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
