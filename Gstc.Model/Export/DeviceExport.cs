namespace Gstc.Model;

/// <summary>The files of an exported controller.</summary>
internal static class DeviceExport
{
    private const string Seal = "/* Written by gstc export. Do not edit. The lines above have the SHA-256\n * ";

    private const string Main = """
        /*
         * Speaks the lines of gstc's --exec on standard input and output, for tests. It is no part of a
         * device.
         */

        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>

        #include "gstc_controller.h"

        static void fail(const char *problem)
        {
            fprintf(stderr, "%s\n", problem);
            exit(EXIT_FAILURE);
        }

        static double next_number(void)
        {
            const char *word = strtok(NULL, " \t\r\n");
            char *end = NULL;
            const double number = word ? strtod(word, &end) : 0.0;
            if (!word || *end) {
                fail("expected \"start T PUMP_MAX BASAL\" or \"step MINUTE READING GIVEN\"");
            }
            return number;
        }

        int main(void)
        {
            char line[512];
            gstc_state state;
            int has_started = 0, is_new_line = 1;
            while (fgets(line, sizeof line, stdin)) {
                /* Words beyond those that are known are ignored, and so is the rest of a long line. */
                const int is_rest = !is_new_line;
                const char *word;
                is_new_line = strchr(line, '\n') != NULL;
                word = is_rest ? NULL : strtok(line, " \t\r\n");
                if (word && strcmp(word, "start") == 0) {
                    if (next_number() != GSTC_SAMPLE_TIME) {
                        fail("this controller was exported for another sample time");
                    }
                    gstc_start(&state);
                    has_started = 1;
                } else if (word && strcmp(word, "step") == 0) {
                    const double minute = next_number();
                    const double reading = next_number();
                    if (!has_started) {
                        fail("a step came before any start");
                    }
                    gstc_given(&state, next_number());
                    printf("%.17g\n", gstc_step(&state, minute, reading));
                    fflush(stdout);
                }
            }
            return EXIT_SUCCESS;
        }
        """;

    /// <summary>Writes them all or, if one cannot be had, none. Gives their paths.</summary>
    /// <exception cref="InputException">A file there is no untouched export, or cannot be written.</exception>
    public static string[] Save(DeviceInC device, string header, string directory)
    {
        (string Path, string Text)[] files =
        [
            (Path.Combine(directory, DeviceInC.HeaderName), header),
            (Path.Combine(directory, DeviceInC.SourceName), device.Source()),
            (Path.Combine(directory, "main.c"), Main),
        ];
        foreach (var (path, _) in files)
        {
            AtomicFile.CheckWritable(path);
            if (File.Exists(path) && !IsUntouched(path))
            {
                throw new InputException(
                    null,
                    "gstc export did not write this file, or it has been edited since",
                    "Move it away, or name another directory.",
                    path);
            }
        }

        Array.ForEach(files, file => AtomicFile.Write(file.Path, Sealed(file.Text + "\n\n")));
        return [.. files.Select(file => file.Path)];
    }

    private static string Sealed(string text)
    {
        text = text.ReplaceLineEndings("\n");
        return $"{text}{Seal}{Sha256.Of(text)} */\n";
    }

    private static bool IsUntouched(string path)
    {
        const int FarLarger = 10_000_000;
        var mayBeOurs = new FileInfo(path).Length is > 0 and < FarLarger;
        var text = mayBeOurs ? File.ReadAllText(path).ReplaceLineEndings("\n") : "";
        return text.LastIndexOf(Seal, StringComparison.Ordinal) is >= 0 and var end && text == Sealed(text[..end]);
    }
}
