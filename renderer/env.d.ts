// ESLint's type checker cannot read single-file components; vue-tsc ignores this and checks the real ones.
declare module '*.vue' {
  const component: import('vue').DefineComponent;
  export default component;
}

interface Window {
  /** Present in the desktop window only. */
  meshwright?: import('../shared/api').DesktopBridge;
}
