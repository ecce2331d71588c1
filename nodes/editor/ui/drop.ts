/** Takes the files that are dropped on an element, which has the class `wsn-dropping` while they are over it. */
export function takeDroppedFiles(target: HTMLElement, take: (files: File[]) => void): void {
  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    target.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // The browser would open the file, and Node-RED would import it as a flow.
      event.preventDefault();
      event.stopPropagation();
      target.classList.toggle('wsn-dropping', type === 'dragenter' || type === 'dragover');
      if (type === 'drop' && event.dataTransfer.files.length > 0) take([...event.dataTransfer.files]);
    });
  }
}
