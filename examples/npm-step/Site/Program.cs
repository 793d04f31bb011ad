using var page = new StreamReader(typeof(Program).Assembly.GetManifestResourceStream("index.html"));
Console.Write(page.ReadToEnd());
