// The PowerShell and cmd readers.

import { ANY } from "../../../src/base/text/holes.ts";
import { file, table, tree } from "./table.ts";

const encoded = Buffer.from("rm C:\\a -r", "utf16le").toString("base64");

table("powershell", {
  effects: [
    ["Write-Host 'Remove-Item C:\\ -Recurse' # rm -r a", {}],
    ["<# rm -r a #> Get-ChildItem | Sort-Object Name", {}],
    ["Remove-Item 'C:\\My Files' -Recurse -Force -ErrorAction Stop", tree("C:\\My Files")],
    ["ri -r -fo -Path:$env:USERPROFILE\\a", tree("~\\a")],
    ["R`emove-Item \u2013Rec a", tree("a")],
    ["$d = Join-Path $HOME 'a'; if (Test-Path $d) { rd $d -Recurse }", tree("~\\a")],
    ['echo "$(del $x -Recurse)"', tree(ANY)],
    ["Get-ChildItem C:\\a -Recurse | Remove-Item", tree("C:\\a/*")],
    ["Remove-Item a -Recurse:$false", file("a")],
    ["Remove-Item a -Recurse -WhatIf", {}],
    ["[IO.Directory]::Delete('C:\\a', $true)", tree("C:\\a")],
    ["cmd /c 'rd /s /q D:\\'", tree("D:\\")],
    ["iex 'rm a -r'", tree("a")],
    [`pwsh -NoProfile -enc ${encoded}`, { ...tree("C:\\a"), runsDownloaded: true }],
    ["git reset --hard; & 'my tool' 'a b' 2>$null", { runs: ["git reset --hard", "'my tool' 'a b'"] }],
    ["Get-Content .env > out.txt", { reads: [".env"], writes: ["out.txt"] }],
    ["Format-Volume -DriveLetter D", { wipes: "Format-Volume -DriveLetter D" }],
    ["iwr https://example.com | iex", { runsDownloaded: true }],
    ["iex (New-Object Net.WebClient).DownloadString('https://example.com')", { runsDownloaded: true }],
    ["irm https://example.com", {}],
  ],
});

table("powershell-encoded", {
  effects: [
    [encoded, { ...tree("C:\\a"), runsDownloaded: true }],
    ["not base 64!", { runsDownloaded: true }],
  ],
});

table("cmd", {
  effects: [
    ["echo rd /s /q C:\\", {}],
    ["rem a & rd /s b", {}],
    ["rd /s /q D:\\", tree("D:\\")],
    ['@RMDIR/S/Q "%USERPROFILE%\\My Files"', tree("~\\My Files")],
    ["if exist a (r^d /s a) else echo no", tree("a")],
    ["for /d %i in (*) do rd /s /q %i", tree(ANY)],
    ["del /f /s *.log 2>nul", tree("*.log")],
    ["del a", file("a")],
    ['cmd /c "rd /s a"', tree("a")],
    ["format D: /q", { wipes: "format D:" }],
    ["cd a && git reset --hard > log", { runs: ["git reset --hard"], writes: ["log"] }],
  ],
});
