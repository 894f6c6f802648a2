using System.Text;
using System.Text.RegularExpressions;

namespace GnssDgps.Cli;

/// <summary>
/// Replaces <c>@FILE</c> by the arguments in that file. The parser's own response files will not do: they drop every double quote,
/// which marks seconds of arc, and are read too late for <see cref="SplitValues"/>.
/// </summary>
internal static class OptionFiles
{
    private const int MostBytes = 1 << 20;

    /// <summary>Ends a file that names itself.</summary>
    private const int MostFiles = 100;

    /// <summary>Quotes count only around a whole word or value, so that those of minutes and seconds stay.</summary>
    private static readonly Regex Word = new(
        """
        (?<ignored> \#.* | [\\^`]\s*$ )
        | (?<name> --[-\w]+= | @ )?
          (?: ["“„] (?<value>.*?) ["”“] (?=\s|$) | ['‘] (?<value>.*?) ['’] (?=\s|$) | (?<unclosed>["“„'‘]) | (?<value>\S+) )
        """,
        RegexOptions.IgnorePatternWhitespace);

    public static string[] Expand(string[] arguments)
    {
        List<string> expanded = [.. arguments];
        int files = 0;
        for (int i = 0; i < expanded.Count && expanded[i] != "--"; i++)
        {
            // An input that exists, and any output, may have a name that starts with @.
            bool isOutput = i > 0 && expanded[i - 1].StartsWith('-') && InputPaths.IsOutput(expanded[i - 1]);
            if (expanded[i] is not ['@', _, ..] || isOutput || Path.Exists(expanded[i]))
            {
                continue;
            }

            string path = expanded[i][1..];
            if (++files > MostFiles)
            {
                throw new UsageException($"{path}: More than {MostFiles} files of options were read. Check that none names itself.");
            }

            expanded.RemoveAt(i);
            expanded.InsertRange(i, Read(path));
            i--;
        }

        return [.. expanded];
    }

    private static IEnumerable<string> Read(string path) =>
        Text(path).ReplaceLineEndings("\n").Split('\n').SelectMany((line, index) => Split(line, $"{path}, line {index + 1}"));

    private static string Text(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] bytes = new byte[MostBytes + 1];
            int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (length > MostBytes)
            {
                throw new UsageException($"{path}: The file is over 1 MiB, so it is no file of options. Give data without the @.");
            }

            var strict = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);
            using var reader = new StreamReader(new MemoryStream(bytes, 0, length), strict, detectEncodingFromByteOrderMarks: true);

            // Some Windows programs end a text with Ctrl-Z.
            string text = reader.ReadToEnd().TrimEnd('\u001A');
            return text.Contains('\0', StringComparison.Ordinal) ? throw NotText() : text;
        }
        catch (DecoderFallbackException)
        {
            throw NotText();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new UsageException($"{path}: The file of options does not exist, nor does a file named '@{path}'.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{path}: The file of options cannot be read: {error.Message}");
        }

        UsageException NotText() => new($"{path}: The file of options is not UTF-8 text. Save it as UTF-8.");
    }

    private static IEnumerable<string> Split(string line, string place)
    {
        foreach (Match word in Word.Matches(line))
        {
            if (word.Groups["unclosed"].Success)
            {
                throw new UsageException($"{place}: A quote is opened and not closed.");
            }

            if (!word.Groups["ignored"].Success)
            {
                yield return word.Groups["name"].Value + word.Groups["value"].Value;
            }
        }
    }
}
