import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { BackendEvent, Bridge } from "../backend/protocol.ts";
import { CHANNELS } from "../main/channels.ts";

// The page hands over File objects and never paths, so it can open only what the user gave it.
const bridge: Bridge = {
  kind: "desktop",
  request: (name, payload) => ipcRenderer.invoke(CHANNELS.request, name, payload),
  subscribe(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event: BackendEvent) => listener(event));
    void ipcRenderer.invoke(CHANNELS.subscribe);
  },
  openFiles(files, purpose) {
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter(Boolean);
    return ipcRenderer.invoke(CHANNELS.openPaths, paths, purpose);
  },
  chooseFiles: (purpose) => ipcRenderer.invoke(CHANNELS.chooseFiles, purpose),
};

contextBridge.exposeInMainWorld("conewalk", bridge);
