// Takes the place of the `electron` module, and records what the app asks of it. It shows that the
// built scripts run and are wired together; it cannot show that Electron agrees.
import { EventEmitter } from "node:events";

export const seen = { windows: [], handlers: new Map(), exposed: {}, quit: false };
/** What the user would do in the next dialog. */
export const user = { opens: [], savesAs: "" };

let isReady = false;
const requireReady = (wanted, what) => {
  if (isReady !== wanted) throw new Error(`${what} came ${wanted ? "before" : "after"} "ready"`);
};

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  isReady: () => isReady,
  whenReady: () => new Promise(setImmediate).then(() => void (isReady = true)),
  setPath() {},
  requestSingleInstanceLock: () => true,
  quit: () => (seen.quit = true),
});

export class BrowserWindow extends EventEmitter {
  static getAllWindows = () => seen.windows;

  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler) => (seen.openWindow = handler),
    isDestroyed: () => false,
    send: (channel, ...args) => ipcRenderer.emit(channel, {}, ...structuredClone(args)),
  });

  constructor(options) {
    super();
    requireReady(true, "A window");
    this.options = options;
    seen.windows.push(this);
    app.emit("web-contents-created", {}, this.webContents);
  }

  loadURL = async (url) => void (this.url = url);
  getNormalBounds = () => ({ x: 10, y: 20, width: 1111, height: 777 });
  isMinimized = () => false;
  isMaximized = () => false;
  focus() {}
}

export const protocol = {
  registerSchemesAsPrivileged: () => requireReady(false, "The scheme"),
  handle: (_, handler) => (seen.fetch = (url) => handler({ url })),
};
export const session = {
  defaultSession: {
    setPermissionCheckHandler: (handler) => (seen.permits = (name) => handler(null, name)),
    setPermissionRequestHandler() {},
  },
};
export const dialog = {
  showOpenDialog: async (_, options) => ((seen.dialog = options), { filePaths: user.opens }),
  showErrorBox: (_, text) => (seen.error = text),
  showSaveDialog: async () => ({ canceled: !user.savesAs, filePath: user.savesAs }),
};
export const Menu = {
  buildFromTemplate: (items) => items,
  setApplicationMenu: (items) => (seen.menu = items),
};
export const nativeTheme = {};
export const screen = { getAllDisplays: () => [] };

export const ipcMain = { handle: (channel, handler) => seen.handlers.set(channel, handler) };
export const ipcRenderer = Object.assign(new EventEmitter(), {
  async invoke(channel, ...args) {
    const [{ url, webContents }] = seen.windows;
    const event = { sender: webContents, senderFrame: { url, parent: null } };
    return structuredClone(await seen.handlers.get(channel)(event, ...structuredClone(args)));
  },
});
export const contextBridge = { exposeInMainWorld: (name, api) => (seen.exposed[name] = api) };
export const webUtils = { getPathForFile: (file) => file.path ?? "" };
