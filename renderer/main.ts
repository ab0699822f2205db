import './host/no-eval';
import './style/tokens.css';
import './style/base.css';
import './style/controls.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';

createApp(App).use(createPinia()).mount('#app');
