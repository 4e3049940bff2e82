// The page is complete without this script, so the controls that need it stay hidden until it runs.
const filter = document.getElementById("filter");
filter.hidden = false;
filter.addEventListener("input", () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    const items = [...document.querySelectorAll("li")];
    for (const item of items) {
        item.hidden = !words.every(word => item.dataset.words.toLowerCase().includes(word));
    }
    document.getElementById("no-match").hidden = items.some(item => !item.hidden);
});

// Browsers offer the clipboard API only over HTTPS, and a mirror on a private network often has none.
async function copy(line) {
    getSelection().selectAllChildren(line);
    try {
        await navigator.clipboard.writeText(line.textContent);
        return true;
    } catch {
        return document.execCommand("copy");
    }
}

for (const button of document.querySelectorAll("button")) {
    button.hidden = false;
    button.addEventListener("click", async () => {
        button.textContent = await copy(button.previousElementSibling) ? "Copied" : "Selected";
        setTimeout(() => button.textContent = "Copy", 1500);
    });
}
